format: 1
id: cs234123
title: Technion 234123 Homework 4, malloc
marks_note: The handout gives 100 for parts 1 to 3 and up to 5 and 10 for the bonuses; the split into 10, 40 and 50 and into checks is ours.
policy:
  flag_packaging: true
  team_file: submitters.txt
  team_member: '\b(\d{9})\s*$'
platform:
  word_size: 32
  standard: gnu++17
  older_compiler:
    - name: a cast that is assigned to
      match: 'lvalue required as .*\n.*\(\s*(\w+\s*)+\*[\s*]*\)\s*[\w(*]'
    - name: a pointer that is compared with 0 by < or >
      match: ordered comparison of pointer with integer zero
other_editions:
  - name: a later edition of this homework, with smalloc, scalloc, sfree and srealloc
    match: '\A(?![\s\S]*\*\s*malloc\s*\()[\s\S]*\*\s*smalloc\s*\('

prepare:
  - cp "$TEMPLATE/renamed.txt" "$ASSIGNMENT/compile.sh" .
  - gcc -c -O1 -fPIC "$TEMPLATE/driver.c"
  - gcc -c -O1 -fPIC $KIT_CFLAGS "$ASSIGNMENT/restart.c"
  - gcc -c -O1 -fPIC -fno-builtin $KIT_CFLAGS -I"$TEMPLATE" "$ASSIGNMENT/witness.c"
  - gcc -O1 -fno-builtin -o list_files "$ASSIGNMENT/list_files.c"

exercises:
  - name: malloc_1
    title: Naive malloc
    sources: [malloc_1.cpp]
    public: malloc_1
    public_as: tests/malloc_1
    prepare: &prepare
      - >-
        gcc -c -O1 -fPIC $KIT_CFLAGS -I"$TEMPLATE" -DPART="${EXERCISE#malloc_}" -o "$EXERCISE-adapter.o"
        "$ASSIGNMENT/adapter.c"
    build: &build
      - name: object
        run: bash "$TOOLS/compile.sh" "$EXERCISE.cpp"
      - name: module
        after: [object]
        run: gcc $PROBE_LDFLAGS -o probe.so @student.link "$TOOLS/$EXERCISE-adapter.o" "$TOOLS/restart.o"
      - name: driver
        after: [object]
        run: gcc -no-pie -o "driver_${EXERCISE#malloc_}" @student.link "$TOOLS/driver.o"
      - name: preload
        after: [object]
        run: >-
          gcc -shared -Wl,-Bsymbolic,--wrap=sbrk,--wrap=brk -o preload.so @student.link "$TOOLS/witness.o" &&
          ln -sf "$TOOLS/list_files" .
      # What the four functions and the static constructors reach: an unused printing function may use anything.
      - name: reached
        after: [object]
        run: >-
          gcc -r -nostdlib -Wl,--gc-sections -o reached.o student.o
          -u student_malloc -u student_calloc -u student_realloc -u student_free -u _Z4freePv
          -u _Z6mallocm -u _Z6callocmm -u _Z7reallocPvm -u _Z6mallocj -u _Z6callocjj -u _Z7reallocPvj &&
          objcopy --strip-unneeded reached.o
    checks:
      - &compiles
        id: compiles
        kind: build
        title: it compiles
        rule: Each part must compile by itself with g++.
        uses: [module]
      - &old-compiler
        id: old-compiler
        kind: build
        title: a part that does not compile is shown to a person
        rule: The students' old g++ took some code that no current one does, such as a cast that is assigned to.
        on_failure: flag
        uses: [object]
      - id: stands-alone
        title: &stands-alone it includes no other part
        rule: &stands-alone-rule "Grading policy 3: no malloc_x.cpp may include another."
        kind: source
        file: malloc_1.cpp
        forbid: &parts ['#\s*include\s*"[^"]*malloc_\d\.cpp"']
      - id: malloc
        points: 3
        title: &malloc malloc returns memory from the heap
        rule: &malloc-rule malloc returns a pointer to the first byte of the block. Only the program break is used.
        uses: [module]
      - id: disjoint
        points: 2.5
        title: &disjoint blocks lie below the break, apart, and keep their data
        rule: &disjoint-rule Each block has the bytes that were asked for, to itself.
        requires: [malloc]
        uses: [module]
      - id: only-the-break
        points: 0.5
        title: &only-the-break large blocks come from the break too
        rule: &only-the-break-rule Parts 1 to 3 only move the program break, whatever the size. They do not use mmap.
        requires: [malloc]
        uses: [module]
      - id: zero-size
        points: 1
        title: &zero-size a size of 0 gives NULL
        rule: &zero-size-rule If size is 0, the request returns NULL.
        requires: [malloc]
        uses: [module]
      - id: too-large
        points: 1
        title: &too-large a size above 10^8 gives NULL
        rule: &too-large-rule If size is more than 10^8, the request returns NULL.
        requires: [malloc]
        uses: [module]
      - id: largest
        points: 1
        title: &largest exactly 10^8 bytes can be had
        rule: &largest-rule Only a size of more than 10^8 is refused.
        requires: [malloc]
        uses: [module]
      - id: sbrk-failure
        points: 1
        title: &sbrk-failure a request gives NULL when sbrk fails, and later ones work
        rule: &sbrk-failure-rule If sbrk or brk fail, the request returns NULL.
        requires: [malloc]
        uses: [module]
      - id: own-allocator
        title: &own-allocator neither mmap nor an allocator of the C library is called
        rule: &own-allocator-rule >-
          Parts 1 to 3 only move the program break: no mmap, and no allocator of the C library.
        kind: symbols
        file: reached.o
        forbid: &not-the-break
          - 'm(re)?map(64)?'
          - &allocators '(__libc_|student_)?(malloc|calloc|realloc|free|memalign|valloc)|posix_memalign|aligned_alloc|dlsym'
        uses: [reached]
      - id: public-tests
        title: &public-tests the public tests give the expected output
        rule: &public-tests-rule >-
          The tests in tests/ print the same for every right solution. The checks above carry their marks.
        kind: diff
        uses: [driver]
        cases: [{match: &outputs '^(.+)\.out$', run: ./driver_1, input: \1.in}]

  - name: malloc_2
    title: Basic malloc
    sources: [malloc_2.cpp]
    public: malloc_2
    public_as: tests/malloc_2
    prepare: *prepare
    build: *build
    checks:
      - *compiles
      - *old-compiler
      - {id: stands-alone, title: *stands-alone, rule: *stands-alone-rule, kind: source, file: malloc_2.cpp,
         forbid: *parts}
      - {id: malloc, points: 1.5, group: Allocation, title: *malloc, rule: *malloc-rule, uses: [module]}
      - {id: disjoint, points: 2.5, group: Allocation, title: *disjoint, rule: *disjoint-rule, requires: [malloc],
         uses: [module]}
      - {id: only-the-break, points: 0.5, group: Allocation, title: *only-the-break, rule: *only-the-break-rule,
         requires: [malloc], uses: [module]}
      - id: free
        points: 1
        group: Freeing and reuse
        title: &free a freed block stays on the heap
        rule: &free-rule free marks the block as free. The proposed solution never lowers the break.
        requires_any: [reuse, exact-fit, free-blocks]
        uses: [module]
      - id: reuse
        points: 3
        group: Freeing and reuse
        title: &reuse a larger free block is used again, and a smaller one is not
        rule: &reuse-rule "Part 2, note 8: larger freed blocks serve smaller requests before the heap grows."
        requires: [malloc]
        uses: [module]
      - id: exact-fit
        points: 1
        group: Freeing and reuse
        title: &exact-fit a free block that only just fits is used again
        rule: &exact-fit-rule "Part 2, note 8: a block that is as large as the request is large enough."
        requires: [malloc]
        uses: [module]
      - id: first-fit
        points: 1.5
        group: Freeing and reuse
        title: &first-fit the first free block that is large enough is taken
        rule: &first-fit-rule >-
          Part 2, note 8: use the first large enough block that you find. The list may start at either end.
        requires: [reuse]
        uses: [module]
      - id: free-null
        points: 0.5
        group: Freeing and reuse
        title: &free-null free(NULL) does nothing
        rule: &free-null-rule If p is NULL, free simply returns.
        requires_any: [reuse, exact-fit, free-blocks]
        uses: [module]
      - id: second-free
        points: 1
        group: Freeing and reuse
        title: &second-free a second free does nothing
        rule: &second-free-rule If p is already released, free simply returns.
        requires_any: [reuse, exact-fit, free-blocks]
        uses: [module]
      - id: list
        points: 1
        group: Freeing and reuse
        title: &list the list stays whole as blocks change
        rule: &list-rule Every block, the top one too, must stay in reach for later calls.
        requires_any: [reuse, exact-fit]
        uses: [module]
      - id: calloc
        points: 1
        group: calloc and realloc
        title: &calloc calloc allocates num * size bytes
        rule: &calloc-rule calloc allocates a block of num elements of size bytes each.
        uses: [module]
      - id: calloc-zeroes
        points: 2
        group: calloc and realloc
        title: &calloc-zeroes calloc clears a block that was used before
        rule: &calloc-zeroes-rule calloc sets all size * num bytes to 0.
        requires: [calloc]
        uses: [module]
      - id: realloc-null
        points: 1
        group: calloc and realloc
        title: &realloc-null realloc(NULL, size) allocates
        rule: &realloc-null-rule If oldp is NULL, realloc allocates size bytes.
        uses: [module]
      - id: realloc-move
        points: 2
        group: calloc and realloc
        title: &realloc-move realloc enlarges a block and keeps its data
        rule: &realloc-move-rule realloc copies the content of the old space into the new space.
        uses: [module]
      - id: realloc-fits
        points: 1.5
        group: calloc and realloc
        title: &realloc-fits realloc takes no new memory for a size that fits
        rule: &realloc-fits-rule "The hint: realloc should not allocate space that it does not need."
        uses: [module]
      - id: realloc-copy
        points: 1
        group: calloc and realloc
        title: &realloc-copy realloc copies no more than the old block holds
        rule: &realloc-copy-rule realloc copies the content of the old space, and nothing beyond it.
        requires: [realloc-move]
        uses: [module]
      - id: realloc-data
        points: 1
        group: calloc and realloc
        title: &realloc-data realloc keeps the data beside free blocks, and from call to call
        rule: &realloc-data-rule realloc copies the content of the old space into the new space, wherever that lies.
        requires: [realloc-move]
        uses: [module]
      - id: realloc-space
        points: 1
        group: calloc and realloc
        title: &realloc-space realloc takes space as malloc does, and gives it back as free does
        rule: &realloc-space-rule >-
          realloc allocates a new space and frees the old one. It may also resize the block where it is.
        requires_any: [realloc-move, realloc-fits]
        uses: [module]
      - {id: zero-size, points: 0.75, group: Limits and failures, title: *zero-size, rule: *zero-size-rule,
         requires: [malloc], uses: [module]}
      - {id: too-large, points: 0.75, group: Limits and failures, title: *too-large, rule: *too-large-rule,
         requires: [malloc], uses: [module]}
      - {id: largest, points: 0.5, group: Limits and failures, title: *largest, rule: *largest-rule, requires: [malloc],
         uses: [module]}
      - id: calloc-overflow
        points: 0.25
        group: Limits and failures
        title: &calloc-overflow calloc gives NULL when num * size wraps around
        rule: &calloc-overflow-rule calloc must provide num elements of size bytes, or fail.
        requires: [calloc]
        uses: [module]
      - {id: sbrk-failure, points: 1.5, group: Limits and failures, title: *sbrk-failure, rule: *sbrk-failure-rule,
         requires: [malloc], uses: [module]}
      - id: realloc-failure
        points: 1
        group: Limits and failures
        title: &realloc-failure a realloc that fails leaves the block as it was
        rule: &realloc-failure-rule >-
          realloc returns NULL for 0, for more than 10^8 and when sbrk fails, and then does not free oldp.
        requires_any: [realloc-null, realloc-move, realloc-fits]
        uses: [module]
      - id: free-blocks
        points: 1
        group: Statistics
        title: &free-blocks _num_free_blocks is right
        rule: &free-blocks-rule It returns the number of blocks that are free.
        requires: [malloc]
        uses: [module]
      - id: free-bytes
        points: 1
        group: Statistics
        title: &free-bytes _num_free_bytes is right
        rule: &free-bytes-rule It returns the bytes of all free blocks, excluding their metadata.
        requires: [malloc]
        uses: [module]
      - id: allocated-blocks
        points: 1
        group: Statistics
        title: &allocated-blocks _num_allocated_blocks is right
        rule: &allocated-blocks-rule It returns the number of all blocks, free and used.
        requires: [malloc]
        uses: [module]
      - id: allocated-bytes
        points: 1
        group: Statistics
        title: &allocated-bytes _num_allocated_bytes is right
        rule: &allocated-bytes-rule >-
          It returns the bytes of all blocks, free and used, excluding their metadata. Padding counts.
        requires: [malloc]
        uses: [module]
      - id: metadata-bytes
        points: 0.75
        group: Statistics
        title: &metadata-bytes _num_meta_data_bytes is right
        rule: &metadata-bytes-rule It returns the bytes of all metadata in the heap.
        requires: [malloc]
        uses: [module]
      - id: metadata-size
        points: 0.5
        group: Statistics
        title: &metadata-size _size_meta_data is right
        rule: &metadata-size-rule It returns the bytes of one block's metadata.
        requires: [malloc]
        uses: [module]
      - id: statistics-empty
        points: 0.25
        group: Statistics
        title: &statistics-empty the statistics work before the first request
        rule: &statistics-empty-rule An empty heap has no blocks and no bytes.
        requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes]
        uses: [module]
      - id: statistics-realloc
        points: 0.75
        group: Statistics
        title: &statistics-realloc the statistics follow realloc
        rule: &statistics-realloc-rule The statistics describe the heap after every call.
        requires: [realloc-move]
        requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes]
        uses: [module]
      - id: whole-blocks
        points: 1
        group: Statistics
        title: &whole-blocks a block keeps its size
        rule: >-
          Part 2, note 2: no optimisation but reuse, so a block is never rounded, split, merged, enlarged while free,
          or shrunk.
        requires_any: [reuse, exact-fit]
        uses: [module]
      - id: heap-growth
        points: 0.5
        group: Statistics
        title: &heap-growth the break rises by what each block needs
        rule: &heap-growth-rule The total allocation is the requested size plus the metadata.
        requires: [malloc]
        uses: [module]
      - id: long-run
        points: 1.5
        group: Long runs and the rules
        title: &long-run long runs of malloc, calloc and free obey every rule
        rule: &long-run-rule The rules hold after any sequence of calls.
        requires: [disjoint, list]
        uses: [module]
      - id: long-run-realloc
        points: 1
        group: Long runs and the rules
        title: &long-run-realloc long runs with realloc obey every rule
        rule: *long-run-rule
        requires: [disjoint, realloc-move, realloc-copy, realloc-data]
        uses: [module]
      - id: ls
        points: 0.5
        group: Long runs and the rules
        title: &ls ls runs on your allocator
        rule: &ls-rule "Testing: if the library works, ls runs with it in LD_PRELOAD."
        requires: [malloc]
        uses: [preload]
      - {id: own-allocator, group: Long runs and the rules, title: *own-allocator, rule: *own-allocator-rule,
         kind: symbols, file: reached.o, forbid: *not-the-break, uses: [reached]}
      - id: no-stl
        points: 0.5
        group: Long runs and the rules
        title: &no-stl no STL container and no operator new is used
        rule: &no-stl-rule >-
          Part 2, note 5: the STL is not allowed, besides memcpy and memset. Its containers call operator new (_Znwm).
          Code that no call reaches is free.
        kind: symbols
        file: reached.o
        forbid: &stl
          - '_Zn[wa][jm](St11align_val_t)?(RKSt9nothrow_t)?'
          - '_ZNSt8__detail15_List_node.*|_ZSt\d+_Rb_tree.*'
        requires: [malloc]
        uses: [reached]
      - id: memcheck
        group: Long runs and the rules
        title: &memcheck valgrind finds no memory error in your code
        rule: &memcheck-rule Code should not act on values that were never set. The handout gives no marks for this.
        on_failure: remark
        uses: [module]
      - {id: public-tests, group: Long runs and the rules, title: *public-tests, rule: *public-tests-rule, kind: diff,
         uses: [driver], cases: [{match: *outputs, run: ./driver_2, input: \1.in}]}

  - name: malloc_3
    title: Better malloc
    sources: [malloc_3.cpp]
    public: malloc_3
    public_as: tests/malloc_3
    prepare: *prepare
    build: *build
    checks:
      - *compiles
      - *old-compiler
      - {id: stands-alone, title: *stands-alone, rule: *stands-alone-rule, kind: source, file: malloc_3.cpp,
         forbid: *parts}
      - {id: malloc, points: 1, group: Allocation, title: *malloc, rule: *malloc-rule, uses: [module]}
      - {id: disjoint, points: 1.5, group: Allocation, title: *disjoint, rule: *disjoint-rule, requires: [malloc],
         uses: [module]}
      - {id: only-the-break, points: 0.5, group: Allocation, title: *only-the-break, rule: *only-the-break-rule,
         requires: [malloc], uses: [module]}
      - {id: free, points: 0.5, group: Freeing and reuse, title: *free, rule: *free-rule,
         requires_any: [reuse, exact-fit, free-blocks], uses: [module]}
      - {id: reuse, points: 1.5, group: Freeing and reuse, title: *reuse, rule: *reuse-rule, requires: [malloc],
         uses: [module]}
      - {id: exact-fit, points: 1, group: Freeing and reuse, title: *exact-fit, rule: *exact-fit-rule,
         requires: [malloc], uses: [module]}
      - {id: first-fit, points: 0.5, group: Freeing and reuse, title: *first-fit, rule: *first-fit-rule,
         requires: [reuse], uses: [module]}
      - {id: free-null, points: 0.25, group: Freeing and reuse, title: *free-null, rule: *free-null-rule,
         requires_any: [reuse, exact-fit, free-blocks], uses: [module]}
      - {id: second-free, points: 0.5, group: Freeing and reuse, title: *second-free, rule: *second-free-rule,
         requires_any: [reuse, exact-fit, free-blocks], uses: [module]}
      - id: split
        points: 4
        group: The four problems
        title: &split a large free block is split
        rule: "Problem 1: a reused block is cut in two when 128 bytes or more are left beside the new metadata."
        requires: [malloc]
        uses: [module]
      - id: split-threshold
        points: 2
        group: The four problems
        title: a remainder of exactly 128 bytes is split off, and a smaller one is not
        rule: "Problem 1: the remaining block has at least 128 bytes, excluding its metadata."
        requires: [split]
        uses: [module]
      - id: merge-below
        points: 2
        group: The four problems
        title: a freed block merges with a free block below it
        rule: &merge-below-rule "Problem 2: two adjacent free blocks become one."
        requires: [malloc]
        uses: [module]
      - id: merge-above
        points: 2
        group: The four problems
        title: a freed block merges with a free block above it
        rule: *merge-below-rule
        requires: [malloc]
        uses: [module]
      - id: merge-both
        points: 1.5
        group: The four problems
        title: a freed block merges with both its neighbours at once
        rule: "Problem 2: two adjacent free blocks become one, so three do too."
        requires: [merge-below, merge-above]
        uses: [module]
      - id: wilderness
        points: 3.5
        group: The four problems
        title: &wilderness a free top block is enlarged when nothing fits
        rule: "Problem 3: if no free block is big enough and the wilderness is free, it grows enough for the request."
        requires: [malloc]
        uses: [module]
      - {id: list, points: 2.25, group: The four problems, title: *list, rule: *list-rule,
         requires_any: [split, merge-below, merge-above, wilderness], uses: [module]}
      - id: alignment
        points: 2.5
        group: The four problems
        title: &alignment every address is a multiple of 4
        rule: "Problem 4: both the metadata and the data lie at multiples of 4."
        requires: [malloc]
        uses: [module]
      - id: odd-break
        points: 0.5
        group: The four problems
        title: addresses are aligned wherever the break starts
        rule: Problem 4 holds for every request, and nothing promises that the break starts at a multiple of 4.
        requires: [malloc]
        uses: [module]
      - {id: calloc, points: 0.5, group: calloc and realloc, title: *calloc, rule: *calloc-rule, uses: [module]}
      - {id: calloc-zeroes, points: 1, group: calloc and realloc, title: *calloc-zeroes, rule: *calloc-zeroes-rule,
         requires: [calloc], uses: [module]}
      - {id: realloc-null, points: 0.5, group: calloc and realloc, title: *realloc-null, rule: *realloc-null-rule,
         uses: [module]}
      - {id: realloc-move, points: 1.25, group: calloc and realloc, title: *realloc-move, rule: *realloc-move-rule,
         uses: [module]}
      - {id: realloc-fits, points: 0.75, group: calloc and realloc, title: *realloc-fits, rule: *realloc-fits-rule,
         uses: [module]}
      - {id: realloc-copy, points: 0.75, group: calloc and realloc, title: *realloc-copy, rule: *realloc-copy-rule,
         requires: [realloc-move], uses: [module]}
      - {id: realloc-data, points: 1.25, group: calloc and realloc, title: *realloc-data, rule: *realloc-data-rule,
         requires: [realloc-move], uses: [module]}
      - {id: realloc-space, points: 1.25, group: calloc and realloc, title: *realloc-space, rule: *realloc-space-rule,
         requires_any: [realloc-move, realloc-fits], uses: [module]}
      - {id: zero-size, points: 0.5, group: Limits and failures, title: *zero-size, rule: *zero-size-rule,
         requires: [malloc], uses: [module]}
      - {id: too-large, points: 0.5, group: Limits and failures, title: *too-large, rule: *too-large-rule,
         requires: [malloc], uses: [module]}
      - {id: largest, points: 0.5, group: Limits and failures, title: *largest, rule: *largest-rule, requires: [malloc],
         uses: [module]}
      - {id: calloc-overflow, points: 0.25, group: Limits and failures, title: *calloc-overflow,
         rule: *calloc-overflow-rule, requires: [calloc], uses: [module]}
      - {id: sbrk-failure, points: 1, group: Limits and failures, title: *sbrk-failure, rule: *sbrk-failure-rule,
         requires: [malloc], uses: [module]}
      - {id: realloc-failure, points: 0.75, group: Limits and failures, title: *realloc-failure,
         rule: *realloc-failure-rule, requires_any: [realloc-null, realloc-move, realloc-fits], uses: [module]}
      - {id: free-blocks, points: 0.5, group: Statistics, title: *free-blocks, rule: *free-blocks-rule,
         requires: [malloc], uses: [module]}
      - {id: free-bytes, points: 0.5, group: Statistics, title: *free-bytes, rule: *free-bytes-rule, requires: [malloc],
         uses: [module]}
      - {id: allocated-blocks, points: 0.5, group: Statistics, title: *allocated-blocks, rule: *allocated-blocks-rule,
         requires: [malloc], uses: [module]}
      - {id: allocated-bytes, points: 0.5, group: Statistics, title: *allocated-bytes, rule: *allocated-bytes-rule,
         requires: [malloc], uses: [module]}
      - {id: metadata-bytes, points: 0.5, group: Statistics, title: *metadata-bytes, rule: *metadata-bytes-rule,
         requires: [malloc], uses: [module]}
      - {id: metadata-size, points: 0.25, group: Statistics, title: *metadata-size, rule: *metadata-size-rule,
         requires: [malloc], uses: [module]}
      - {id: statistics-empty, points: 0.25, group: Statistics, title: *statistics-empty, rule: *statistics-empty-rule,
         requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes], uses: [module]}
      - id: statistics-split
        points: 1
        group: Statistics
        title: the statistics follow a split
        rule: A split adds a free block, whose metadata comes out of the old payload.
        requires: [split]
        requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes]
        uses: [module]
      - id: statistics-merge
        points: 1
        group: Statistics
        title: the statistics follow a merge
        rule: A merge removes a block, whose metadata becomes part of the other's payload.
        requires: [merge-below, merge-above]
        requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes]
        uses: [module]
      - id: statistics-wilderness
        points: 0.75
        group: Statistics
        title: the statistics follow the enlarged top block
        rule: Enlarging the wilderness adds bytes but no block.
        requires: [wilderness]
        requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes]
        uses: [module]
      - {id: statistics-realloc, points: 0.75, group: Statistics, title: *statistics-realloc,
         rule: *statistics-realloc-rule, requires: [realloc-move],
         requires_any: [free-blocks, free-bytes, allocated-blocks, allocated-bytes], uses: [module]}
      - id: whole-blocks
        points: 0.5
        group: Statistics
        title: *whole-blocks
        rule: A block that is not split keeps its whole size when it serves a smaller request.
        requires_any: [reuse, exact-fit]
        uses: [module]
      - {id: heap-growth, points: 0.25, group: Statistics, title: *heap-growth, rule: *heap-growth-rule,
         requires: [malloc], uses: [module]}
      - {id: long-run, points: 2, group: Long runs and the rules, title: *long-run, rule: *long-run-rule,
         requires: [disjoint, list], uses: [module]}
      - {id: long-run-realloc, points: 1.5, group: Long runs and the rules, title: *long-run-realloc,
         rule: *long-run-rule, requires: [disjoint, realloc-move, realloc-copy, realloc-data], uses: [module]}
      - {id: ls, points: 0.5, group: Long runs and the rules, title: *ls, rule: *ls-rule, requires: [malloc],
         uses: [preload]}
      - {id: own-allocator, group: Long runs and the rules, title: *own-allocator, rule: *own-allocator-rule,
         kind: symbols, file: reached.o, forbid: *not-the-break, uses: [reached]}
      - {id: no-stl, points: 0.5, group: Long runs and the rules, title: *no-stl, rule: *no-stl-rule, kind: symbols,
         file: reached.o, forbid: *stl, requires: [malloc], uses: [reached]}
      - {id: memcheck, group: Long runs and the rules, title: *memcheck, rule: *memcheck-rule, on_failure: remark,
         uses: [module]}
      - {id: public-tests, group: Long runs and the rules, title: *public-tests, rule: *public-tests-rule, kind: diff,
         uses: [driver], cases: [{match: *outputs, run: ./driver_3, input: \1.in}]}

  - name: malloc_4
    title: Optimised malloc (optional)
    sources: [malloc_4.cpp]
    when_absent: skip
    public: malloc_4
    public_as: tests/malloc_4
    prepare: *prepare
    build: *build
    checks:
      - *compiles
      - *old-compiler
      - {id: stands-alone, title: *stands-alone, rule: *stands-alone-rule, kind: source, file: malloc_4.cpp,
         forbid: *parts}
      - id: malloc
        group: What both bonuses need
        title: *malloc
        rule: &keep-rule Part 4 may change how the additions of parts 2 and 3 work, but not remove them.
        uses: [module]
      - {id: disjoint, group: What both bonuses need, title: *disjoint, rule: *disjoint-rule, requires: [malloc],
         uses: [module]}
      - id: reuse
        group: What both bonuses need
        title: freed memory is used again
        rule: *keep-rule
        requires: [malloc]
        uses: [module]
      - {id: split, group: What both bonuses need, title: *split, rule: *keep-rule, requires: [malloc], uses: [module]}
      - id: merge
        group: What both bonuses need
        title: adjacent free blocks merge
        rule: *keep-rule
        requires: [malloc]
        uses: [module]
      - {id: wilderness, group: What both bonuses need, title: *wilderness, rule: *keep-rule, requires: [malloc],
         uses: [module]}
      - {id: alignment, group: What both bonuses need, title: *alignment, rule: *keep-rule, requires: [malloc],
         uses: [module]}
      - id: data
        group: What both bonuses need
        title: free, calloc and realloc keep blocks sound and data intact
        rule: *keep-rule
        requires: [malloc]
        uses: [module]
      - id: limits
        group: What both bonuses need
        title: the limits and failures of part 2 still hold
        rule: *keep-rule
        requires: [malloc]
        uses: [module]
      - id: statistics
        group: What both bonuses need
        title: the statistics of the heap are plausible
        rule: >-
          Part 4 may change how the additions of parts 2 and 3 work, but not remove them. Mapped blocks may be counted
          or not.
        requires: [malloc]
        uses: [module]
      - id: mmap
        points: 1.5
        group: mmap bonus
        title: large blocks are mapped
        rule: "Bonus 1: requests of 256 KB or more use mmap, and leave the break alone."
        requires: [disjoint, reuse, split, merge, wilderness]
        uses: [module]
      - id: mmap-threshold
        points: 1
        group: mmap bonus
        title: every function maps from 256 KB up, and only then
        rule: Bonus 1 holds for any call that requests 256 KB or more. Requests under 250000 bytes stay on the heap.
        requires: [mmap]
        uses: [module]
      - id: mmap-release
        points: 1
        group: mmap bonus
        title: freed mappings do not pile up
        rule: free releases the block, so its mapping is unmapped or used again.
        requires: [mmap]
        uses: [module]
      - id: mmap-failure
        points: 0.5
        group: mmap bonus
        title: a failing mmap does no harm
        rule: A request that gets no memory returns NULL. It may also take a block from the heap.
        requires: [mmap]
        uses: [module]
      - id: mmap-long-run
        points: 1
        group: mmap bonus
        title: mapped and heap blocks stay sound together in long runs
        rule: *keep-rule
        requires: [mmap, alignment, data, limits, statistics, no-stl]
        uses: [module]
      - id: bins
        points: 6
        group: Bins bonus
        title: a search does not walk free blocks that are too small
        rule: "Bonus 2: bins, as in Doug Lea's malloc, make the look-up of a free block fast."
        requires: [disjoint, reuse, split, merge, wilderness]
        uses: [module]
      - id: bins-long-run
        points: 4
        group: Bins bonus
        title: blocks of every size stay sound in long runs
        rule: *keep-rule
        requires: [bins, alignment, data, limits, statistics, no-stl]
        uses: [module]
      - {id: ls, group: Rules, title: *ls, rule: *ls-rule, requires: [malloc], uses: [preload]}
      - id: own-allocator
        group: Rules
        title: the work is not passed to the C library
        rule: The homework is to replace the allocator of the C library.
        kind: symbols
        file: reached.o
        forbid: [*allocators]
        on_failure: zero_exercise
        uses: [reached]
      - {id: no-stl, group: Rules, title: *no-stl, rule: *no-stl-rule, kind: symbols, file: reached.o, forbid: *stl,
         requires: [malloc], uses: [reached]}
      - {id: memcheck, group: Rules, title: *memcheck, rule: *memcheck-rule, on_failure: remark, uses: [module]}
      - {id: public-tests, group: Rules, title: *public-tests, rule: *public-tests-rule, kind: diff, uses: [driver],
         cases: [{match: *outputs, run: ./driver_4, input: \1.in}]}
