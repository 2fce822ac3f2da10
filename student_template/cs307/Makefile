# make builds the clients; make test compares the layouts and results of ./manual with each tests/NAME.out.
CXXFLAGS = -std=gnu++17 -g -Wall -Wextra
SAMPLES = samplerun1 samplerun2 samplerun3 samplerun4
# The wording of the other lines is yours.
LAYOUTS_AND_RESULTS = sed -nE '/^End of input/q; s/[[:space:]]+$$//; /^(\[-?[0-9]|my(Malloc|Free)\(.*\) returned)/p'

all: $(SAMPLES) manual

$(SAMPLES): sample.h
$(SAMPLES) manual: %: %.cpp allocator.cpp client_includes.h
	g++ -O0 -pthread $(CXXFLAGS) -o $@ $<

test: manual
	@failed=0; for input in tests/*.in; do \
		$(LAYOUTS_AND_RESULTS) $${input%.in}.out >expected.tmp; \
		if ./manual <$$input | $(LAYOUTS_AND_RESULTS) | diff - expected.tmp; then echo "pass $$input"; \
		else echo "FAIL $$input (< is yours, > is expected)"; failed=1; fi; \
	done; rm -f expected.tmp; exit $$failed

clean:
	rm -f $(SAMPLES) manual

.PHONY: all test clean
