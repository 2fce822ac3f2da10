try: $(wildcard *.c) alloc.h
	gcc -Wall -g -o $@ $(wildcard *.c)

.PHONY: test clean
test: try
	./try
	@echo "The first test passes."

clean:
	rm -f try
