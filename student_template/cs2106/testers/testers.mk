# Builds an exercise's testers. Its Makefile sets NAME and PROGRAMS.
CC = gcc
# With -fcommon, mmalloc.h may define a variable, as it could before gcc 10.
CFLAGS = -std=gnu17 -Wall -g -fcommon
HEADERS = $(wildcard mmalloc*.h)

.PHONY: all test clean
all: $(PROGRAMS)

$(NAME).exe: $(NAME).c mmalloc_driver.c $(HEADERS)
	$(CC) $(CFLAGS) -o $@ $(filter %.c,$^) $(LDLIBS)

$(NAME)D.exe: $(NAME).c mmalloc_driver.c $(HEADERS)
	$(CC) $(CFLAGS) -DDEBUG -o $@ $(filter %.c,$^) $(LDLIBS)

$(NAME)M.exe: $(NAME).c mmalloc_manual.c $(HEADERS)
	$(CC) $(CFLAGS) -DDEBUG -o $@ $(filter %.c,$^) $(LDLIBS)

test:
	@bash run_tests.sh $(NAME)

clean:
	rm -f $(PROGRAMS)
