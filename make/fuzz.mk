# libFuzzer on the parsers, and on each assignment's model.
FUZZ_SECONDS ?= 30
FUZZ_ASSIGNMENTS := $(patsubst testcases/%/suite,%,$(wildcard testcases/*/suite))
FUZZ_READERS := reply rules output reproducer table moment upload code-page names rar
FUZZ_TARGETS := $(or $(PART),$(FUZZ_READERS) $(FUZZ_ASSIGNMENTS))
FUZZED_MODELS := $(filter $(FUZZ_ASSIGNMENTS),$(subst /, ,$(FUZZ_TARGETS)))
FUZZING := BUILD=build/fuzz CC=clang CFLAGS='-O1 -g1' WARNINGS=-w \
	SANITIZE='-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all'
FUZZ_KIT := $(call objects_of,$(filter-out grader/kit/core/main.c grader/kit/heap/% grader/common/allocator/%,$(KIT_SOURCES)))

.PHONY: fuzz
fuzz: ## fuzz the parsers for FUZZ_SECONDS each; PART=NAME picks one, such as rules or cs2106/ex3
	@scripts/install-packages.sh run build fuzz
	@$(MAKE) -j$(CORES) programs $(BUILD)/fuzz-stage
	@$(MAKE) -j$(CORES) $(FUZZING) build/fuzz/parser $(FUZZED_MODELS:%=build/fuzz/model-%)
	@grader/tests/fuzz/run.sh $(FUZZ_SECONDS) $(FUZZ_TARGETS)

$(call objects_of,$(wildcard grader/tests/fuzz/*.c)): WARNINGS := -Wall

$(BUILD)/fuzz-stage: $(call objects_of,grader/tests/fuzz/stage.c) $(CORE_OBJECTS)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) -o $@ $^ $(LIBS)

# Only the parsers are compiled again; what they are linked with comes from the ordinary build.
FUZZED_CORE := $(call objects_of,$(addprefix grader/tests/,fuzz/parser.c fuzz/readers.c unit/parsers.c) \
	$(addprefix grader/src/,assignment/package_rules.c assignment/saved_file.c checks/public_test.c \
	intake/content.c intake/member.c intake/names.c intake/rar.c) $(wildcard grader/src/lms/*.c)) $(FUZZ_KIT)
$(BUILD)/parser: $(FUZZED_CORE) $(patsubst $(BUILD)/%,build/%,$(filter-out $(FUZZED_CORE),$(CORE_OBJECTS)))
	@echo "  LD  $@"
	@$(CC) $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(LIBS) -lcriterion

# As in a real suite, arithmetic on a student's numbers wraps.
define fuzzed_model
$(BUILD)/objects/testcases/$(1)/suite/%.o: CPPFLAGS += -Itestcases/$(1) -fwrapv
$(BUILD)/objects/testcases/$(1)/suite/%.o: override SANITIZE += -fno-sanitize=signed-integer-overflow,pointer-overflow
$(BUILD)/model-$(1): $(call objects_of,grader/tests/fuzz/model.c $(wildcard testcases/$(1)/suite/*.c)) $(FUZZ_KIT)
	@echo "  LD  $$@"
	@$$(CC) $$(SANITIZE) -fsanitize=fuzzer -Wl,--wrap=trial_run,--wrap=kit_die -o $$@ $$^ $$(LIBS) -lcriterion
endef
$(foreach id,$(FUZZ_ASSIGNMENTS),$(eval $(call fuzzed_model,$(id))))
