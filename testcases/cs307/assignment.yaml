format: 1
id: cs307
title: Sabanci CS307 PA4, Heap Management
marks_note: The marks of the four items are the handout's; the split of the 50 sequential marks into checks is ours.
policy:
  flag_packaging: true
platform:
  standard: gnu++17
  memcheck_errors: [InvalidRead, InvalidWrite, InvalidFree, InvalidJump, UninitCondition, UninitValue, SyscallParam,
                    Overlap, FishyValue]
  older_compiler:
    - name: a pointer that is compared with 0 by < or >
      match: ordered comparison of pointer with integer zero
# A submission is compiled as part of a client, whose standard headers are precompiled: once plain, once for threads.
prepare:
  - cp "$TEMPLATE/manual.cpp" "$TEMPLATE/client_includes.h" "$ASSIGNMENT/adapter.cpp" "$ASSIGNMENT/operations.h" .
  - mkdir client_includes.h.gch
  - g++ -x c++-header -g1 -O0 -fPIC -pthread -o client_includes.h.gch/plain client_includes.h
  - g++ -x c++-header -g1 -O0 -fPIC -pthread -fsanitize=thread -o client_includes.h.gch/threads client_includes.h

exercises:
  - name: allocator
    title: class HeapManager
    sources: [allocator.cpp]
    public_as: tests
    build:
      - name: object
        run: >-
          g++ -c -g1 -O0 -fPIC -pthread $KIT_CFLAGS -iquote .
          -include "$TOOLS/client_includes.h" -o client.o "$TOOLS/adapter.cpp"
      - name: client
        after: [object]
        run: g++ -pthread -o manual client.o
      - name: module
        after: [client]
        run: g++ $PROBE_LDFLAGS -o probe.so client.o
      - name: threads
        after: [client]
        run: >-
          g++ -c -g1 -O0 -fPIC -pthread -w -fsanitize=thread
          $KIT_CFLAGS -iquote . -include "$TOOLS/client_includes.h"
          -o threads.o "$TOOLS/adapter.cpp" &&
          g++ $PROBE_LDFLAGS $THREADS_LDFLAGS -o threads.so threads.o
    checks:
      - id: compiles
        kind: build
        group: Compilation
        points: 10
        title: it compiles and links with the clients
        rule: >-
          The sample clients must compile and link with class HeapManager, whose initHeap, myMalloc, myFree and print
          are public. allocator.cpp must have no main.
        uses: [client]
      - id: public-tests
        kind: diff
        title: the public tests give the expected layouts and results
        rule: The public tests carry no marks of their own. Only layouts and results are compared.
        uses: [client]
        cases:
          - {match: '^(.+)\.out$', run: ./manual, input: '\1.in', vary_input: '^init (\d+)'}
        rewrite:
          - {match: '(?s)^End of input.*', with: ''}
          - {match: '^(?!\[-?\d|my(Malloc|Free)\(.*\) returned).*\n', with: ''}
          - {match: '[ \t\r]+$', with: ''}

      - id: init
        group: Sequential operations
        points: 3
        title: initHeap makes one free node, prints it and returns 1
        rule: Section 2.1 starts the list with one free node at index 0. initHeap prints the list and returns 1.
        uses: [module]
      - id: split
        group: Sequential operations
        points: 5
        title: a request takes the front of a larger chunk
        rule: A free node with more space than was asked for becomes the allocated node, and then a free one.
        uses: [module]
      - id: first-fit
        group: Sequential operations
        points: 5
        title: a request takes the first free chunk that is large enough
        rule: Section 2.1 asks for first fit, where first means closest to the head of the list.
        uses: [module]
      - id: exact-fit
        group: Sequential operations
        points: 4
        title: a chunk of exactly the right size is taken whole
        rule: A chunk with enough space must be taken, and it is divided only if it has more.
        uses: [module]
      - id: no-room
        group: Sequential operations
        points: 3
        title: a request that fits nowhere changes nothing
        rule: If no single free chunk has enough space, myMalloc fails.
        uses: [module]
        requires_any: [split, first-fit, exact-fit, free]
      - id: free
        group: Sequential operations
        points: 3
        title: a chunk between used ones becomes free
        rule: myFree turns the node with that ID and index into a free node (Figure 2a).
        uses: [module]
      - id: merge-next
        group: Sequential operations
        points: 3
        title: a freed chunk merges with a free one after it
        rule: A freed node merges with its next neighbour if that is free (Figure 2b).
        uses: [module]
      - id: merge-previous
        group: Sequential operations
        points: 3
        title: a freed chunk merges with a free one before it
        rule: A freed node merges with its previous neighbour if that is free (Figure 2c).
        uses: [module]
      - id: merge-both
        group: Sequential operations
        points: 3
        title: a freed chunk merges with free ones on both sides
        rule: When both neighbours are free, one free node replaces all three (Figure 2d).
        uses: [module]
      - id: last-node
        group: Sequential operations
        points: 2
        title: the last chunk of the heap can be freed
        rule: myFree frees and merges any node with that ID and index, also one that has no next neighbour.
        uses: [module]
        requires_any: &freeing [free, merge-next]
      - id: wrong-owner
        group: Sequential operations
        points: 2
        title: a thread cannot free another's chunk
        rule: Unless a node has both that ID and that index, the list does not change.
        uses: [module]
        requires_any: *freeing
      - id: wrong-index
        group: Sequential operations
        points: 2
        title: a wrong or already freed index frees nothing
        rule: Unless a node has both that ID and that index, the list does not change.
        uses: [module]
        requires_any: *freeing
      - id: results
        group: Sequential operations
        points: 3
        title: myMalloc and myFree return the right values
        rule: myMalloc returns the start index and myFree returns 1. Both return -1 when they fail.
        uses: [module]
      - id: long-runs
        group: Sequential operations
        points: 2
        title: long runs and large heaps show no further fault
        rule: The rules hold for any positive size, any ID from 0 up, and any sequence of calls.
        uses: [module]
        requires_any: *freeing
      - id: success-message
        group: Sequential operations
        points: 1
        title: a call that succeeds says so
        rule: Each call prints whether it succeeded. The wording is free, but it must not name another thread.
        uses: [module]
      - id: failure-message
        group: Sequential operations
        points: 1
        title: a call that fails says so
        rule: In both cases a call prints whether it succeeded or failed. The wording is free.
        uses: [module]
      - id: layout-printed
        group: Sequential operations
        points: 2
        title: each call prints the list that it leaves
        rule: In both cases a call prints the final state of the heap, and print() prints the list.
        uses: [module]
      - id: layout-format
        group: Sequential operations
        points: 1
        title: the layout is in the format of the samples
        rule: The list is printed as in the sample runs, on one line, as [ID][SIZE][INDEX] joined by ---.
        uses: [module]
      - id: memcheck
        group: Sequential operations
        points: 2
        title: valgrind finds no memory error in your code
        rule: Code must not use a deleted node or a value that was never set. Leaks are free.
        uses: [module]
        requires_any: *freeing

      - id: concurrency
        group: Concurrency
        points: 20
        title: concurrent calls are atomic and never deadlock
        rule: >-
          Section 2.2 asks that calls work as if they were atomic, printing included, and never deadlock. The lists and
          results of the sequential tests are a precondition.
        uses: [threads]
        module: threads.so
        requires:
          [split, first-fit, exact-fit, no-room, free, merge-next, merge-previous, merge-both, last-node, wrong-owner,
           wrong-index, results, long-runs]

      - id: report
        kind: manual
        group: Report
        points: 20
        title: the report explains the locking
        rule: report.pdf gives the locking algorithm as pseudocode, and argues why it makes the operations atomic.
        requires: [compiles]
      - id: anonymous
        kind: source
        title: the file does not hold your name or id
        rule: The files must not contain your name or your id. The marker may take up to 10 points for a wrong format.
        file: allocator.cpp
        keep_comments: true
        forbid:
          - '(?i)(//|/\*|^[ \t]*\*|^)[ \t]*((full |student |sur)?name|author|(student|su)[ _]*(id|no|number))[ \t]*:[ \t]*\w'
          - '(?i)(//|/\*|^[ \t]*\*)[ \t]*(created|written) by[ \t]+\w|@sabanciuniv\.edu'
          - '(//|/\*|^[ \t]*\*).*(?<![\w.])0{0,3}[23]\d{4}(?<!000)(?![\w.])'
        on_failure: flag
