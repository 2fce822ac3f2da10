# Run `make help` for the targets. Files in make/ add more of them.
.DEFAULT_GOAL := all
.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory

VERSION := 0.1.0
BUILD ?= build
CC := gcc
CFLAGS ?= -O2 -g
CORES := $(shell nproc)

WARNINGS := -Wall -Wextra -Wconversion -Wstrict-prototypes -Wmissing-prototypes -Wshadow
LIBRARIES := glib-2.0 jansson libarchive libelf libseccomp uchardet yaml-0.1 zlib
# Ubuntu 22.04 has the oldest GLib that is supported. With this, a newer function gives a warning.
OLDEST_GLIB := -DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_72 -DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_72
# Expanded late, because the first run installs the libraries first.
INCLUDES = -std=c11 -D_GNU_SOURCE $(OLDEST_GLIB) -DHEAPGRADE_VERSION='"$(VERSION)"' -Igrader -Igrader/src -Igrader/kit \
	-Igrader/common/include -Igrader/kit/include $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(LIBRARIES)))
LIBS = $(shell pkg-config --libs $(LIBRARIES)) -lcsv -lm -pthread

sources_in = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/objects/%.o,$(1))

GRADER_SOURCES := $(call sources_in,grader/common grader/src)
PROBE_SOURCES := $(call sources_in,grader/probe)
KIT_SOURCES := $(call sources_in,grader/common grader/kit)
CORE_OBJECTS := $(call objects_of,$(filter-out grader/src/cli/%,$(GRADER_SOURCES)))
PROGRAMS := $(BUILD)/heapgrade $(BUILD)/heapgrade-probe $(BUILD)/libheapgrade-kit.a

.PHONY: all packages programs clean help
all: packages ## build build/heapgrade, installing what is missing
	@$(MAKE) -j$(CORES) programs
	@$(BUILD)/heapgrade prepare

packages:
	@scripts/install-packages.sh run build
	@scripts/install-packages.sh run-32 || echo "Going on without them. They are needed only to grade 32-bit code." >&2

programs: $(PROGRAMS)
	@:

$(BUILD)/objects/%.o: %.c Makefile
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(INCLUDES) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -MMD -MP -c -o $@ $<

$(BUILD)/heapgrade: $(call objects_of,$(GRADER_SOURCES))
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(SANITIZE) $(LDFLAGS) -o $@ $^ $(LIBS)

# The probe shares its process with student code and valgrind, so it is never sanitized.
# Modules find its hg_* and __wrap_* functions at load time; binding now spares every child the work.
$(BUILD)/heapgrade-probe $(call objects_of,$(PROBE_SOURCES)): override SANITIZE :=
$(BUILD)/heapgrade-probe: $(call objects_of,$(PROBE_SOURCES))
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -Wl,-z,now -o $@ $^ -pthread -ldl \
		$(foreach prefix,hg_ __wrap_ __tsan_,'-Wl,--export-dynamic-symbol=$(prefix)*')

$(BUILD)/libheapgrade-kit.a: $(call objects_of,$(KIT_SOURCES))
	@echo "  AR  $@"
	@rm -f $@ && ar qcsD $@ $^

clean: ## remove everything that was built
	rm -rf build

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  make %-12s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

include $(wildcard make/*.mk)
-include $(shell find $(BUILD)/objects -name '*.d' 2>/dev/null)
