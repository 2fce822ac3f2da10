# make              builds driver_N, which performs the calls that you type, and the library malloc_N.so
# make test         runs the public tests in tests/
# For the optional part 4, copy malloc_3.cpp to malloc_4.cpp.
PARTS := $(patsubst malloc_%.cpp,%,$(wildcard malloc_[1-4].cpp))
CFLAGS = -Wall -g
CXXFLAGS = -std=gnu++17 -Wall -g

.PHONY: all test clean
.SECONDARY:
all: $(PARTS:%=driver_%) $(PARTS:%=malloc_%.so)

malloc_%.so: malloc_%.cpp
	$(CXX) $(CXXFLAGS) -fPIC -shared -o $@ $<

renamed_%.o: malloc_%.cpp renamed.txt
	$(CXX) $(CXXFLAGS) -fPIC -c -o $@ $<
	objcopy --redefine-syms=renamed.txt $@

driver.o: driver.c student.h

driver_%: renamed_%.o driver.o
	$(CXX) -no-pie -o $@ $^

test: $(PARTS:%=driver_%)
	@bash run_tests.sh $(PARTS)

clean:
	rm -f driver_[1-4] driver.o renamed_[1-4].o malloc_[1-4].so
