# docs/assignment-format.md explains every key, and docs/tutorial.md adds a check step by step.
format: 1
id: "bump"
title: A bump allocator

# Built once, outside the sandbox.
prepare:
  - gcc -c -fPIC $KIT_CFLAGS "$ASSIGNMENT/adapter.c"
  - gcc -c "$TEMPLATE/driver.c"

exercises:
  - name: bump
    title: Allocation
    sources: [bump.c]
    public: bump
    # Built for each student, in the sandbox.
    build:
      - {name: object, run: gcc -c -g -fPIC -fno-builtin -Wall bump.c}
      - {name: driver, after: [object], run: gcc -o driver bump.o "$TOOLS/driver.o"}
      - {name: module, after: [driver], run: gcc $PROBE_LDFLAGS -o probe.so bump.o "$TOOLS/adapter.o"}
    checks:
      - id: compiles
        kind: build
        title: it compiles and links with the driver
        rule: bump.c must define bump_malloc, and no main.
      - id: own-memory
        kind: symbols
        title: it does not use the C library's allocator
        rule: All memory must come from sbrk.
        file: bump.o
        forbid: [malloc, calloc, realloc, aligned_alloc, posix_memalign]
        on_failure: zero_exercise
      - id: public-tests
        kind: diff
        points: 2
        title: the public tests give the expected output
        rule: The driver's output must match the files in tests/.
        cases:
          - {match: '^(.+)\.out$', run: ./driver, input: '\1.in'}
      # Each of these is a rule in suite/rules.c.
      - id: usable
        points: 5
        title: each block can be used in full
        rule: bump_malloc returns at least the bytes asked for, shared with no other block.
      - id: aligned
        points: 3
        title: each block is aligned to 8 bytes
        rule: Every address that bump_malloc returns is a multiple of 8.
        requires: [usable]
