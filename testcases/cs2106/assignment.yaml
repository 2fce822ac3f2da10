format: 1
id: cs2106
title: NUS CS2106 Lab 4, Building your own malloc()
marks_note: The marks of each exercise and task are the handout's; their split into checks is ours.
policy:
  team_file: ex2/ex2.c
  team_member: 'Student Id:\s*(A\d{7}[A-Z])'
platform:
  standard: gnu17
  memcheck_errors: [InvalidRead, InvalidWrite, InvalidFree, InvalidJump, UninitCondition, UninitValue, SyscallParam,
                    Overlap, FishyValue]

exercises:
  - name: ex1
    title: First fit with statistics (lab demo)
    sources: [ex1/ex1.c]
    given: [ex1/mmalloc.h]
    when_absent: pending
    public: ex1
    public_as: TC
    prepare: &prepare
      - >-
        gcc -c -O1 -fPIC $KIT_CFLAGS -DEXERCISE="${EXERCISE#ex}" -o "$EXERCISE-adapter.o" "$ASSIGNMENT/adapter.c"
      - gcc -c -Dmain=heapgrade_auto_main -o "$EXERCISE-auto.o" "$TEMPLATE/$EXERCISE/mmalloc_driver.c"
      - gcc -c -Dmain=heapgrade_debug_main -DDEBUG -o "$EXERCISE-debug.o" "$TEMPLATE/$EXERCISE/mmalloc_driver.c"
      - gcc -c -Dmain=heapgrade_manual_main -DDEBUG -o "$EXERCISE-manual.o" "$TEMPLATE/$EXERCISE/mmalloc_manual.c"
      - >-
        gcc -r -nostdlib -o "$EXERCISE-testers.o" "$ASSIGNMENT/testers.c" "$EXERCISE-auto.o" "$EXERCISE-debug.o"
        "$EXERCISE-manual.o"
    # The student's file is compiled once, without DEBUG, so that traces under DEBUG cost nothing.
    # The module finds the shared C library in the probe, and links twice as fast without it.
    build: &build
      - name: object
        run: >-
          gcc -c -g -fPIC -Wall "$EXERCISE.c"
      - name: link
        after: [object]
        run: >-
          gcc -o "$EXERCISE.exe" "$EXERCISE.o" "$TOOLS/$EXERCISE-testers.o" &&
          ln "$EXERCISE.exe" "${EXERCISE}D.exe" && ln "$EXERCISE.exe" "${EXERCISE}M.exe" &&
          gcc $PROBE_LDFLAGS -nodefaultlibs -o probe.so "$EXERCISE.o" "$TOOLS/$EXERCISE-adapter.o"
          -lgcc -l:libc_nonshared.a
    checks:
      - &compiles
        id: compiles
        kind: build
        title: it compiles and links with the testers
        rule: Each exercise must compile with the given Makefile.
      - id: occupied
        points: 0.35
        title: the occupied partitions are counted and summed
        rule: Section 4.1 asks for the number of occupied partitions and their total size in bytes.
      - id: holes
        points: 0.35
        title: the holes are counted and summed
        rule: Section 4.1 asks for the number of free partitions and their total size in bytes.
      - id: repeat
        points: 0.1
        title: the statistics can be printed at any time
        rule: Each report describes the heap as it is then, and leaves it as it was.
        requires_any: [occupied, holes]
      - id: first-fit
        points: 0.05
        title: the given allocator still works
        rule: A request takes the first hole that is large enough, and holes are never merged.
        requires_any: [occupied, holes]
      - id: wording
        points: 0.05
        title: it prints the given text and nothing else
        rule: The output must match the samples exactly. Prints under DEBUG or on standard error are free.
        requires_any: [occupied, holes]
      - id: public-tests
        kind: diff
        points: 0.05
        title: the public tests give the expected output
        rule: Apart from addresses, the output must match the files in TC/.
        requires_any: [occupied, holes]
        cases:
          - {match: '^auto_(.+)\.out$', run: './ex1.exe \1', vary_run: 'exe (\d+)'}
          - {match: '^debug_(.+)\.out$', run: './ex1D.exe \1'}
          - {match: '^manual_(.+)\.out$', run: './ex1M.exe \1', input: 'manual_\1.in', vary_input: '^1 (\d+)'}
        rebase: &start 'Start Address = (0x[0-9a-f]+)'
      - id: memcheck
        points: 0.05
        title: valgrind finds no memory error in your code
        rule: Code must not touch memory that it does not own, or act on values that were never set. Leaks are free.
        requires_any: [occupied, holes]

  - name: ex2
    title: Best fit
    sources: [ex2/ex2.c]
    given: [ex2/mmalloc.h]
    public: ex2
    public_as: TC
    prepare: *prepare
    build: *build
    checks:
      - *compiles
      - id: best-fit
        points: 0.35
        title: a request takes the smallest hole that is large enough
        rule: Section 4.2 asks for the hole that leaves the least over. The rest of it stays a hole.
      - id: best-fit-tie
        points: 0.15
        title: of equal holes, the one with the smallest address is taken
        rule: Section 4.2 breaks a tie between holes of one size by the smallest starting address.
      - id: exact-fit
        points: 0.07
        title: a hole of exactly the right size is taken whole
        rule: A hole that leaves nothing over is the best fit, and needs no split.
      - id: full-heap
        points: 0.1
        title: a request that fits nowhere returns NULL
        rule: As in the given code, a request that no hole can hold returns NULL and changes nothing.
        requires_any: [best-fit, best-fit-tie, exact-fit]
      - id: free
        points: 0.03
        title: a freed partition becomes a hole of its own
        rule: The given myfree must not change, and it never merges holes.
        requires_any: [best-fit, best-fit-tie, exact-fit]
      - id: large-heap
        points: 0.03
        title: best fit works on a heap larger than a page
        rule: The handout sets no limit on the size of the heap or of a hole.
        requires_any: [best-fit, best-fit-tie, exact-fit]
      - id: statistics
        points: 0.15
        title: the statistics are right
        rule: Section 4.2 asks you to copy printHeapStatistic from exercise 1.
      - id: wording
        points: 0.04
        title: it prints the given text and nothing else
        rule: The output must match the samples exactly. Prints under DEBUG or on standard error are free.
        requires_any: [best-fit, best-fit-tie, exact-fit, statistics]
      - id: public-tests
        kind: diff
        points: 0.04
        title: the public tests give the expected output
        rule: Apart from addresses, the output must match the files in TC/.
        requires_any: [best-fit, best-fit-tie, exact-fit, statistics]
        cases:
          - {match: '^auto_(.+)\.out$', run: './ex2.exe \1', vary_run: 'exe (\d+)'}
          - {match: '^debug_(.+)\.out$', run: './ex2D.exe \1'}
          - {match: '^manual_(.+)\.out$', run: './ex2M.exe \1', input: 'manual_\1.in', vary_input: '^1 (\d+)'}
        rebase: *start
      - id: memcheck
        points: 0.04
        title: valgrind finds no memory error in your code
        rule: Code must not touch memory that it does not own, or act on values that were never set. Leaks are free.
        requires_any: [best-fit, best-fit-tie, exact-fit, statistics]

  - name: ex3
    title: Standard buddy system
    sources: [ex3/ex3.c, ex3/mmalloc.h]
    public: ex3
    public_as: TC
    prepare: *prepare
    build: *build
    checks:
      - *compiles
      - id: setup
        points: 0.8
        title: the heap starts as one free partition
        rule: Task 1 puts a single partition, as large as the heap, at its level. Every other level is empty.
        group: Task 1, setup
      - id: setup-levels
        points: 0.2
        title: A[] has the right number of levels
        rule: A heap of 2^K bytes has the levels A[0] to A[K].
        group: Task 1, setup
      - id: allocate
        points: 0.9
        title: a request gets the smallest power of two that holds it
        rule: >-
          Task 2 takes a partition from the lowest level that has one large enough, and halves it until it just fits,
          keeping the lower half each time.
        group: Task 2, allocation and splitting
      - id: tie-break
        points: 0.4
        title: of several free partitions, the right one is taken
        rule: >-
          Task 2 takes the lowest level that has a large enough partition, and the smallest address in that level. The
          other partitions stay in their lists.
        group: Task 2, allocation and splitting
        requires_any: [allocate, full-heap, oversized]
      - id: full-heap
        points: 0.3
        title: a request that no partition can hold returns NULL
        rule: A request that cannot be met returns NULL and changes nothing.
        group: Task 2, allocation and splitting
      - id: oversized
        points: 0.2
        title: requests are served up to the size of the heap and no further
        rule: The whole heap can be one partition. A larger request returns NULL and changes nothing.
        group: Task 2, allocation and splitting
      - id: tiny-allocate
        points: 0.1
        title: requests of any number of bytes are served
        rule: Section 5.2 says that partitions start at 1 byte. Requests are not rounded to a multiple of 4.
        group: Task 2, allocation and splitting
      - id: large-allocate
        points: 0.1
        title: allocation works on a heap larger than a page
        rule: The heap may be any power of two, and its start is aligned only to a page.
        group: Task 2, allocation and splitting
      - id: free
        points: 0.5
        title: a freed partition goes back to its level
        rule: >-
          Task 3 adds the partition to the level that its request was served from. Only buddies are merged, and other
          blocks keep their data.
        group: Task 3, freeing and merging
      - id: merge
        points: 0.75
        title: free buddies are merged, level after level
        rule: Task 3 merges a freed partition with its buddy for as long as the buddy is free.
        group: Task 3, freeing and merging
      - id: free-order
        points: 0.4
        title: each level stays in ascending order
        rule: Task 3 keeps the partitions of a level in ascending order of their offsets.
        group: Task 3, freeing and merging
      - id: tiny-free
        points: 0.1
        title: partitions of any number of bytes are freed
        rule: Section 5.2 says that partitions start at 1 byte. Requests are not rounded to a multiple of 4.
        group: Task 3, freeing and merging
      - id: large-free
        points: 0.2
        title: merging works on a heap larger than a page
        rule: A buddy is found from the partition's offset. The heap's start is aligned only to a page.
        group: Task 3, freeing and merging
      - id: memcheck
        points: 0.05
        title: valgrind finds no memory error in your code
        rule: Code must not touch memory that it does not own, or act on values that were never set. Leaks are free.
        group: Task 3, freeing and merging
        requires_any: [free, merge]
      - id: free-statistics
        points: 0.35
        title: the free partitions are counted and summed
        rule: Task 4 reports the number and total size of the partitions in A[], and changes nothing.
        group: Task 4, statistics and output
      - id: fragmentation
        points: 0.3
        title: the internal fragmentation is summed
        rule: Task 4 reports the bytes given out beyond what was asked for. A failed request adds none.
        group: Task 4, statistics and output
      - id: fragmentation-after-free
        points: 0.2
        title: freed blocks leave the fragmentation
        rule: Only blocks that are still in use count towards the internal fragmentation.
        group: Task 4, statistics and output
        requires: [fragmentation]
      - id: tiny-statistics
        points: 0.05
        title: the statistics hold for requests of any number of bytes
        rule: Section 5.2 says that partitions start at 1 byte, so level 0 counts too.
        group: Task 4, statistics and output
      # The whole output is right only once every task is done, so it counts with the last.
      - id: wording
        points: 0.05
        title: it prints the given text and nothing else
        rule: The output must match the samples exactly. Prints under DEBUG or on standard error are free.
        group: Task 4, statistics and output
        requires_any: [free-statistics, fragmentation]
      - id: public-tests
        kind: diff
        points: 0.05
        title: the public tests give the expected output
        rule: Apart from addresses, the output must match the files in TC/.
        group: Task 4, statistics and output
        requires_any: [free-statistics, fragmentation]
        cases:
          - {match: '^auto_(.+)\.out$', run: './ex3.exe \1', vary_run: 'exe (\d+)'}
          - {match: '^debug_(.+)\.out$', run: './ex3D.exe \1'}
          - {match: '^manual_(.+)\.out$', run: './ex3M.exe \1', input: 'manual_\1.in', vary_input: '^1 (\d+)'}
        rebase: *start
        rewrite: &buddy_rewrites
          # The course's own files hold traces of its solution, and its starter prints one line twice.
          - {match: '^(Adding partition|\tBuddy |\tCant merge|Inserting before|S: minIdx|B$).*\n', with: ''}
          - {match: '^(Total Space: .*\n)(?=\1)', with: ''}

  - name: ex4
    title: Modified buddy system
    sources: [ex4/ex4.c, ex4/mmalloc.h]
    public: ex4
    public_as: TC
    prepare: *prepare
    build: *build
    checks:
      - *compiles
      - id: any-size
        points: 0.15
        title: a heap of any size is cut into powers of two
        rule: Change 1 adds the largest possible partitions, in descending order of size.
      - id: setup-limits
        points: 0.15
        title: the first partitions keep within the limits
        rule: >-
          Change 2 adds no partition above the largest size or below the smallest. The total size counts only what was
          added.
      - id: smallest
        points: 0.12
        title: a small request gets, and gives back, the smallest size
        rule: Change 2 gives a partition of the smallest size to any request below it.
      - id: largest
        points: 0.08
        title: requests are served up to the largest size and no further
        rule: Change 2 rejects any request above the largest size with NULL.
        requires_any: [any-size, setup-limits, smallest]
      - id: largest-merge
        points: 0.12
        title: merging stops at the largest size
        rule: Change 2 allows no partition above the largest size, so two such buddies stay apart.
        requires_any: [any-size, setup-limits, smallest]
      - id: roomy-limit
        points: 0.04
        title: the largest size may exceed the heap
        rule: The largest size is only a limit. A smaller heap is cut up and used as usual.
        requires_any: [any-size, setup-limits, smallest]
      - id: allocate
        points: 0.05
        title: requests are served as in exercise 3
        rule: >-
          A request takes the lowest level that has a large enough partition, and the smallest address in it. A split
          keeps the lower half.
        requires_any: [any-size, setup-limits, smallest]
      - id: full-heap
        points: 0.03
        title: a request that no partition can hold returns NULL
        rule: A request that cannot be met returns NULL and changes nothing.
        requires_any: [any-size, setup-limits, smallest]
      - id: free
        points: 0.05
        title: partitions are freed and merged as in exercise 3
        rule: A freed partition merges with its buddy for as long as that is free. Levels stay in ascending order.
        requires_any: [any-size, setup-limits, smallest]
      - id: large-heap
        points: 0.03
        title: it works on a heap larger than a page
        rule: A buddy is found from the partition's offset. The heap's start is aligned only to a page.
        requires_any: [any-size, setup-limits, smallest]
      - id: tiny
        points: 0.02
        title: requests of any number of bytes work
        rule: The smallest size may be 1 byte. Requests are not rounded to a multiple of 4.
        requires_any: [any-size, setup-limits, smallest]
      - id: free-statistics
        points: 0.03
        title: the free partitions are counted and summed
        rule: The statistics report the usable space, and the number and total size of the partitions in A[].
        requires_any: [any-size, setup-limits, smallest]
      - id: fragmentation
        points: 0.04
        title: the internal fragmentation is summed
        rule: Each block in use wastes its partition size less its request, also where the smallest size applies.
        requires_any: [any-size, setup-limits, smallest]
      - id: wording
        points: 0.03
        title: it prints the given text and nothing else
        rule: The output must match the samples exactly. Prints under DEBUG or on standard error are free.
        requires_any: [any-size, setup-limits, smallest]
      - id: public-tests
        kind: diff
        points: 0.03
        title: the public tests give the expected output
        rule: Apart from addresses, the output must match the files in TC/.
        requires_any: [any-size, setup-limits, smallest]
        cases:
          - {match: '^auto_(.+)\.out$', run: './ex4.exe \1', vary_run: 'exe (\d+)'}
          - {match: '^debug_(.+)\.out$', run: './ex4D.exe \1'}
          - {match: '^manual_(.+)\.out$', run: './ex4M.exe \1', input: 'manual_\1.in', vary_input: '^1 (\d+)'}
        rebase: *start
        rewrite: *buddy_rewrites
      - id: memcheck
        points: 0.03
        title: valgrind finds no memory error in your code
        rule: Code must not touch memory that it does not own, or act on values that were never set. Leaks are free.
        requires_any: [any-size, setup-limits, smallest]

  - name: ex5
    title: Thread-safe allocator
    sources: [ex5/ex5.c]
    optional_sources: [ex5/ex5_impress.c]
    given: [ex5/mmalloc.h]
    prepare:
      - gcc -c -O1 -fPIC $KIT_CFLAGS -DEXERCISE=5 -o ex5-adapter.o "$ASSIGNMENT/adapter.c"
      - gcc -c -o ex5-auto.o "$TEMPLATE/ex5/mmalloc_driver.c"
    # The scheduler's hooks are in the probe. ex5.exe takes them from libtsan, only to show that the rest links.
    build:
      - name: object
        run: >-
          gcc -c -g -fPIC -fsanitize=thread -Wall ex5.c
      - name: link
        after: [object]
        run: >-
          gcc -o ex5.exe ex5.o "$TOOLS/ex5-auto.o" -lpthread -ltsan &&
          gcc $PROBE_LDFLAGS $THREADS_LDFLAGS -o probe.so ex5.o "$TOOLS/ex5-adapter.o"
      - name: impress
        run: >-
          gcc -g -fPIC -fsanitize=thread -Wall -c ex5_impress.c &&
          gcc $PROBE_LDFLAGS $THREADS_LDFLAGS -o impress.so ex5_impress.o "$TOOLS/ex5-adapter.o"
    checks:
      - id: compiles
        kind: build
        title: it compiles and links with the tester
        rule: Each exercise must compile with the given Makefile.
        uses: [link]
      - id: no-corruption
        points: 0.3
        title: threads never share a partition or corrupt the list
        rule: Section 6 asks to eliminate error A, memory corruption, however the threads are scheduled.
        uses: [link]
      - id: no-overlap
        points: 0.3
        title: only one operation works on the heap at a time
        rule: Section 6 asks to eliminate error B, concurrent memory operations, even where no harm follows.
        uses: [link]
      - id: no-deadlock
        points: 0.2
        title: every operation ends
        rule: A correct solution always runs to the end, also when a request fails.
        requires_any: &ex5_safe [no-corruption, no-overlap]
        uses: [link]
      - id: semaphores
        kind: symbols
        points: 0.15
        title: it uses only general semaphores
        rule: Section 6 allows only general semaphores, so no mutex, condition variable, spin lock or atomic operation.
        file: ex5.o
        forbid: ['pthread_(mutex|spin|rwlock)_\w*lock', 'pthread_cond_\w*wait', '(mtx|cnd)_\w+', 'f(try)?lockfile',
                 '__tsan_atomic\d+_\w+']
        requires: [no-assembly]
        requires_any: *ex5_safe
        uses: [object]
      - id: no-assembly
        kind: source
        title: it makes no lock of its own in assembly
        rule: Section 6 allows only general semaphores.
        file: ex5.c
        forbid: ['\b(asm|__asm|__asm__)\s*(volatile|__volatile__)?\s*\(']
      - id: first-fit
        points: 0.05
        title: on one thread it is still first fit
        rule: A request takes the first hole that is large enough, and holes are never merged.
        requires_any: *ex5_safe
        uses: [link]
      - id: detector
        title: the given detector is unchanged
        rule: Section 6 says that modifying or moving the code that detects error B can invalidate the attempt.
        on_failure: zero_exercise
        uses: [link]
      - id: impress-compiles
        kind: build
        group: Impress points, outside the marks
        title: ex5_impress.c compiles
        rule: ex5_impress.c is built as ex5.c is, and apart from it.
        only_with: ex5_impress.c
        uses: [impress]
      - id: impress-safe
        group: Impress points, outside the marks
        title: ex5_impress.c is safe
        rule: Its operations may overlap, but threads must never share a partition, corrupt the list or deadlock.
        only_with: ex5_impress.c
        module: impress.so
        uses: [impress]
      - id: impress-concurrency
        group: Impress points, outside the marks
        title: the concurrency of ex5_impress.c is measured
        rule: Section 6 gives 2 impress points to the five solutions that allow the most concurrency.
        only_with: ex5_impress.c
        module: impress.so
        requires: [impress-safe]
        rank_top: 5
        uses: [impress]
