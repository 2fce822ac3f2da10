# Tests, lint and benchmarks.
UNIT_SOURCES := $(wildcard grader/tests/unit/*.c)
SANITIZED := BUILD=build/sanitized CFLAGS='-O1 -g' SANITIZE='-fsanitize=address,undefined -fno-sanitize-recover=all'

.PHONY: unit-tests sanitized test-programs test test-full lint bench

$(BUILD)/unit-tests: $(call objects_of,$(UNIT_SOURCES)) $(CORE_OBJECTS) $(BUILD)/libheapgrade-kit.a
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(SANITIZE) -o $@ $^ $(LIBS) -lcriterion
$(call objects_of,$(UNIT_SOURCES)): WARNINGS := -Wall

unit-tests: $(BUILD)/unit-tests

sanitized:
	@$(MAKE) -j$(CORES) $(SANITIZED) programs unit-tests

test-programs: all
	@scripts/install-packages.sh test
	@$(MAKE) sanitized
	@build/sanitized/heapgrade prepare

test: test-programs ## run the tests
	@scripts/run-tests.sh quick

test-full: test-programs ## run the slow proofs; PART=NAME runs grader/tests/full/NAME.bats alone
	@scripts/install-packages.sh test-full
	@scripts/run-tests.sh full $(PART)

lint: ## check format, static analysis and compiler warnings
	@scripts/install-packages.sh run build lint
	@scripts/lint.sh

bench: all ## measure speed; PART=NAME runs grader/bench/NAME.sh alone
	@scripts/install-packages.sh test bench
	@for script in grader/bench/$(or $(PART),*).sh; do "$$script" || exit; done

print-%:
	@echo $($*)
