# Each folder with a Makefile is one exercise. `make` builds them all, and `make test` runs their public tests.
PARTS = $(patsubst %/Makefile,%,$(wildcard */Makefile))

.PHONY: all test clean
all test clean:
	@status=0; for part in $(PARTS); do \
		echo "== $$part"; $(MAKE) --no-print-directory -C $$part $@ || status=1; \
	done; exit $$status
