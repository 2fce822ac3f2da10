# `make` builds the library and the tests; `make test` runs them.
CXX = g++
CXXFLAGS = -g -Wall
# The grader accepts this, and gnu++17.
STD = gnu++98
# Old code may cast pointers to int, which works while the heap lies below 2 GiB (-no-pie). The C++ library is
# left out unless you use it (--as-needed), because it allocates 72 KB before main and so fails test1.
NEEDED = -std=$(STD) -fpermissive -fno-builtin -fno-exceptions -fno-threadsafe-statics -Isolaris -pthread -Wl,--as-needed
TESTS = test1 test2 test3 test5 test6

all: MyMalloc.so $(TESTS)

MyMalloc.so: MyMalloc.cc
	$(CXX) $(NEEDED) $(CXXFLAGS) -fPIC -shared -o $@ $<

test%: test%.cc testing.h MyMalloc.so
	$(CXX) $(NEEDED) $(CXXFLAGS) -no-pie -o $@ $< MyMalloc.so -Wl,-rpath,'$$ORIGIN'

runtests test: all
	./run-test

clean:
	rm -f MyMalloc.so $(TESTS) *.o core

.PHONY: all runtests test clean
