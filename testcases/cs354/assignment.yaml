format: 1
id: cs354
title: Purdue CS354 Lab 6, Memory Allocation
marks_note: The handout gives no marks. The 100 points and their split are heapgrade's own.
policy:
  team_file: README
  team_member: '^\s*([A-Za-z0-9._-]+)\s*$'
platform:
  word_size: 32
  standard: gnu++98
  older_compiler:
    - name: a cast that is assigned to
      match: 'lvalue required as .*\n.*\(\s*(\w+\s*)+\*[\s*]*\)\s*[\w(*]'
    - name: a pointer that is compared with 0 by < or >
      match: ordered comparison of pointer with integer zero
    - name: a header from before standard C++
      match: '\b(iostream|iomanip|fstream|new)\.h: No such file'

prepare:
  - cp -R "$TEMPLATE/solaris" .
  - printf '%s student_%s\n' malloc malloc free free calloc calloc realloc realloc main main > renames
  - gcc -c -O1 -fPIC -D_GNU_SOURCE $KIT_CFLAGS -DWATCH_NESTING -o adapter.o "$ASSIGNMENT/adapter.c"
  - gcc -c -O1 -fPIC -D_GNU_SOURCE $KIT_CFLAGS -o threads-adapter.o "$ASSIGNMENT/adapter.c"
  - gcc -c -O1 -D_GNU_SOURCE "$ASSIGNMENT/run_test.c"
  - >-
    for test in test1 test2 test5; do
    g++ -c -fno-builtin "$TEMPLATE/$test.cc" && objcopy --redefine-sym "main=${test}_main" "$test.o" &&
    objcopy --redefine-syms=renames "$test.o" || exit; done
  - cp "$ASSIGNMENT/compile.sh" .

exercises:
  - name: MyMalloc
    title: A best-fit allocator with boundary tags
    sources: [MyMalloc.cc]
    build:
      - name: object
        run: sh "$TOOLS/compile.sh" MyMalloc.o -ffunction-sections
      # The libraries that g++ would add double the time of a link, and few submissions need them.
      - name: program
        after: [object]
        run: >-
          objcopy --redefine-syms="$TOOLS/renames" MyMalloc.o renamed.o &&
          nm -u renamed.o | sed -nE 's/.* (_Z|__cxa_|__gxx_|__dynamic_cast).*/-lstdc++/p;
          s/.* (ceil|floor|round|pow|log|sqrt|fmod)[2fl]?$/-lm/p' | sort -u > libraries &&
          gcc -no-pie -pthread -Wl,--wrap=sbrk -o run-test.exe renamed.o "$TOOLS/run_test.o" "$TOOLS"/test[125].o
          @libraries
      # The adapter takes the place of malloc and calloc, to see the student's own calls of them.
      - name: module
        after: [program]
        run: >-
          objcopy --weaken-symbol=student_malloc --add-symbol original_malloc=.text.malloc:0,global,function
          --weaken-symbol=student_calloc --add-symbol original_calloc=.text.calloc:0,global,function
          renamed.o watched.o &&
          gcc $PROBE_LDFLAGS -o probe.so watched.o "$TOOLS/adapter.o" @libraries
      - name: threads
        after: [program]
        run: >-
          sh "$TOOLS/compile.sh" threads.o -w -fsanitize=thread &&
          objcopy --redefine-syms="$TOOLS/renames" threads.o &&
          g++ $PROBE_LDFLAGS $THREADS_LDFLAGS -o threads.so threads.o "$TOOLS/threads-adapter.o"
    checks:
      - id: compiles
        kind: build
        title: it compiles, and links with the tests
        rule: The handout asks you to type make and ensure that everything builds. Warnings cost nothing.
        uses: [program, module]

      - id: allocate
        group: Allocation
        points: 2
        title: an object is its request, rounded up to 8, plus a header and a footer
        rule: Steps 1 and 2 give an object's size. Step 6 keeps the unused portion of a chunk for later requests.
        # What the starter already does earns marks only beside some work of the student's own.
        requires_any: &some-work [exact-match, split, no-coalesce, coalesce-left, coalesce-right, chunk-size]
        uses: [module]
      - id: exact-match
        group: Allocation
        points: 6
        title: a free object of exactly the right size is used (case 1)
        rule: Step 4 removes an object from the list for the request's size and returns it.
        uses: [module]
      - id: split
        group: Allocation
        points: 6
        title: a larger free object is split (case 2)
        rule: Step 5 uses one portion of a larger object, and returns the remainder to the appropriate list.
        uses: [module]
      - id: no-split
        group: Allocation
        points: 5
        title: a remainder too small to use is not split off (case 3)
        rule: Step 5 gives out the entire object when the remainder would be unusable, as one no larger than a header and a footer is.
        uses: [module]
      - id: best-fit
        group: Allocation
        points: 5
        title: a request takes the smallest free object that fits
        rule: Step 5 goes through the lists from small to large.
        uses: [module]
      - id: large-list
        group: Allocation
        points: 5
        title: best fit holds among objects of 512 bytes and more
        rule: List 64 is ordered by size, ascending, and the allocator is best fit.
        uses: [module]
      - id: small-request
        group: Allocation
        points: 2
        title: requests for 0 to 8 bytes do no harm
        rule: Every object has a header and a footer, and a free one also holds its next and previous pointers.
        requires_any: &reuse [exact-match, split, no-coalesce, coalesce-left, coalesce-right]
        uses: [module]

      - id: coalesce-left
        group: Freeing
        points: 6
        title: a freed object merges with a free left neighbour (case 4)
        rule: Coalescing step 1 removes a free left neighbour from its list and merges it with the object.
        uses: [module]
      - id: coalesce-right
        group: Freeing
        points: 6
        title: a freed object merges with a free right neighbour (case 5)
        rule: Coalescing step 2 removes a free right neighbour from its list and merges it with the object.
        uses: [module]
      - id: coalesce-both
        group: Freeing
        points: 6
        title: a freed object merges with two free neighbours (case 6)
        rule: The right neighbour is checked whether or not the left one was merged.
        uses: [module]
      - id: no-coalesce
        group: Freeing
        points: 4
        title: an object freed between two live ones stays as it is (case 7)
        rule: A freed object goes on the list for its size. Only free neighbours are merged.
        uses: [module]
      - id: double-free
        group: Freeing
        points: 3
        title: freeing an object twice does no harm (case 11)
        rule: Freeing an already freed object should typically not crash. Only an object between two live ones is marked.
        requires_any: *reuse
        uses: [module]
      - id: invalid-free
        group: Freeing
        points: 3
        title: freeing what was never allocated does no harm (case 12)
        rule: Freeing an object that was not allocated should typically not crash. Only NULL and pointers into zeroes are marked.
        requires_any: *reuse
        uses: [module]

      - id: chunk-size
        group: Memory from the OS
        points: 3
        title: a small request takes 16 KB from sbrk
        rule: Step 6 requests 16 KB when the request is smaller than that and no free object fits.
        uses: [module]
      - id: large-request
        group: Memory from the OS
        points: 2
        title: a request for 16 KB or more is served
        rule: Step 6 requests from the OS what the free lists cannot give.
        requires_any: *some-work
        uses: [module]
      - id: fence-start
        group: Memory from the OS
        points: 4
        title: the first object of a chunk can be freed (case 8)
        rule: A fence post at the beginning of each chunk keeps coalescing from going beyond it.
        uses: [module]
      - id: fence-end
        group: Memory from the OS
        points: 4
        title: the last object of a chunk can be freed (case 9)
        rule: A fence post at the end of each chunk keeps coalescing from going beyond it.
        uses: [module]
      - id: join-chunks
        group: Memory from the OS
        points: 6
        title: consecutive chunks are joined (case 10)
        rule: No fence posts stay between consecutive chunks, and the new memory is coalesced with a free end.
        requires_any: *some-work
        uses: [module]
      - id: foreign-sbrk
        group: Memory from the OS
        points: 4
        title: memory that another library got from sbrk is left alone
        rule: Other libraries call sbrk too, so there can be areas between your chunks that must not be coalesced.
        requires_any: *some-work
        uses: [module]

      - id: thread-safety
        group: The whole allocator
        points: 8
        title: threads can allocate and free at the same time
        rule: The critical sections must be multi-thread safe, whichever of the four functions reaches them.
        requires_any: *some-work
        module: threads.so
        uses: [threads]
      - id: mixed-workload
        group: The whole allocator
        points: 2
        title: long runs of requests and frees keep the heap sound
        rule: Blocks never overlap and keep their data, in whatever order they are allocated and freed.
        requires_any: *reuse
        uses: [module]
      - id: realloc
        group: The whole allocator
        points: 1
        title: realloc still keeps the data
        rule: The given realloc keeps a block's contents, takes NULL, and frees the object that it leaves.
        requires_any: *some-work
        uses: [module]
      - id: calloc
        group: The whole allocator
        points: 1
        title: calloc still returns zeroes
        rule: The given calloc clears its block, which may now be memory that was used before.
        requires_any: *some-work
        uses: [module]
      - id: public-tests
        group: The whole allocator
        kind: diff
        points: 2
        title: test1, test2 and test5 keep the heap within run-test's bounds
        rule: The handout asks you to run the given tests. Try them with ./run-test.
        requires_any: *some-work
        uses: [program]
        cases:
          - {match: '^test_(.+)\.out$', run: './run-test.exe \1', vary_run: 'exe \d+ \d+ \d+ (\d+)'}

      - id: no-malloc-inside
        group: Rules
        points: 1
        title: the allocator does not call malloc for its own memory
        rule: You are not allowed to call malloc to allocate memory in your implementation.
        requires_any: *some-work
        uses: [module]
      - id: no-new
        group: Rules
        kind: symbols
        points: 1
        title: the allocator uses neither new nor the C library's allocator
        rule: You are not allowed to call malloc or new to allocate memory in your implementation.
        requires_any: *some-work
        uses: [object]
        file: MyMalloc.o
        forbid: ['_Zn[wa][jm].*', '__libc_(m|c|re)alloc', '(posix_)?memalign', aligned_alloc, 'p?valloc']
      - id: no-debug-prints
        group: Rules
        points: 2
        title: the allocator prints nothing of its own
        rule: Remove any debugging prints that you added. In a real program, printf can call malloc and so never return.
        requires_any: *some-work
        uses: [module]
      - id: memcheck
        group: Rules
        title: valgrind finds no memory error in your code
        rule: The handout does not ask for this, so it costs nothing.
        on_failure: remark
        uses: [module]
