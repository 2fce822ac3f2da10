# make builds smm; make test compares its output with each tests/outN.txt.
CFLAGS = -g -Wall -Wextra

smm: smm.c
	gcc -std=c99 $(CFLAGS) -o $@ $<

test: smm
	@failed=0; for input in tests/in*.txt; do \
		if ./smm <$$input | diff - tests/out$${input#tests/in}; then echo "pass $$input"; \
		else echo "FAIL $$input (< is yours, > is expected)"; failed=1; fi; \
	done; exit $$failed

clean:
	rm -f smm

.PHONY: test clean
