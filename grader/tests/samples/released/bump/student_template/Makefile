driver: bump.c driver.c
	gcc -Wall -g -o $@ $^

.PHONY: test clean
test: driver
	@for input in tests/*.in; do ./driver <$$input | diff $${input%.in}.out - || exit 1; done
	@echo "The public tests pass."

clean:
	rm -f driver
