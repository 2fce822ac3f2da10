format: 1
id: comp3511
title: HKUST COMP3511 PA3, Simplified Memory Management
marks_note: The handout gives half the marks to the given tests and half to the hidden ones; 10 for each test is our split.
policy:
  late_percent_per_day: 10
  late_days: 1
other_editions:
  - name: Fall 2024
    match: '(?s)\A(?!.*\bstruct\s+meta_data\b).*\bmm_combine_nearby_free\b'
platform:
  standard: c99
prepare:
  - gcc -std=gnu17 -c -O1 -fPIC $KIT_CFLAGS "$ASSIGNMENT/adapter.c"
  - cp "$ASSIGNMENT/layout.h" .

exercises:
  - name: smm
    title: mm_malloc and mm_free
    sources: [smm.c]
    public_as: tests
    # Without -fno-builtin, gcc may drop a call to the library's allocator.
    build:
      - name: object
        run: >-
          gcc -c -g -fPIC -fno-builtin smm.c
      - name: program
        after: [object]
        run: gcc -o smm smm.o
      - name: module
        after: [program]
        run: >-
          objcopy --redefine-sym main=smm_main --globalize-symbol mm_malloc --globalize-symbol mm_free
          --globalize-symbol head smm.o module.o &&
          gcc $PROBE_LDFLAGS -nodefaultlibs -o probe.so module.o "$TOOLS/adapter.o" -lgcc -l:libc_nonshared.a
      - name: layout
        after: [object]
        run: gcc -fsyntax-only -w -fno-diagnostics-show-caret -include smm.c -x c "$TOOLS/layout.h"
    checks:
      - id: compiles
        kind: build
        title: it compiles
        rule: The handout builds it with gcc -std=c99 -o smm smm.c.
        uses: [program]
      - id: no-library-allocator
        kind: symbols
        title: the C library's allocator is not used
        rule: The handout gives zero marks for using malloc, calloc, realloc, free or a related function.
        uses: [object]
        file: smm.o
        forbid:
          - (__libc_)?(malloc|calloc|realloc|reallocarray|free|memalign|valloc|pvalloc)
          - aligned_alloc|posix_memalign|(__)?strn?dup
        on_failure: zero_all
      - id: other-allocation
        kind: symbols
        title: no other way to allocate is used
        rule: The handout gives zero marks for related allocation techniques. Whether this is one is for staff to say.
        uses: [object]
        file: smm.o
        forbid: ['mmap(64)?|mremap|shmat|syscall|dlv?sym', '(__)?(getline|getdelim|v?asprintf|open_memstream)']
        on_failure: flag
      - id: meta-data
        kind: build
        title: struct meta_data is unchanged
        rule: The handout gives the struct and forbids any change to it.
        uses: [layout]
      - id: name
        kind: source
        title: your name is filled in
        rule: The handout asks for your name in the comment at the top, after "Your name:".
        file: smm.c
        keep_comments: true
        expect: ['(?i)\bname[ \t]*(:|：)[ \t]*[^\s*]']
        on_failure: remark
      - id: email
        kind: source
        title: your ITSC email is filled in
        rule: The handout asks for your ITSC email in the comment at the top.
        file: smm.c
        keep_comments: true
        expect: ['(?i)\be-?mail[ \t]*(:|：)[ \t]*[^\s@*]']
        on_failure: remark
      - id: declaration
        kind: source
        title: the declaration is there
        rule: The handout asks you to declare, in the comment at the top, that you did not copy from others.
        file: smm.c
        keep_comments: true
        expect: ['(?i)\bI\s+(hereby\s+)?declare\b']
        on_failure: remark

      - id: given-1
        kind: diff
        group: Given tests
        points: 10
        title: in1.txt gives out1.txt
        rule: &exact The output must equal the given file, as diff compares them.
        uses: [program]
        cases: [{match: '^out1\.txt$', run: ./smm, input: in1.txt, vary_input: &sizes '^malloc \w (\d+)'}]
      - id: given-2
        kind: diff
        group: Given tests
        points: 10
        title: in2.txt gives out2.txt
        rule: *exact
        uses: [program]
        cases: [{match: '^out2\.txt$', run: ./smm, input: in2.txt, vary_input: *sizes}]
      - id: given-3
        kind: diff
        group: Given tests
        points: 10
        title: in3.txt gives out3.txt
        rule: *exact
        uses: [program]
        cases: [{match: '^out3\.txt$', run: ./smm, input: in3.txt, vary_input: *sizes}]
      - id: given-4
        kind: diff
        group: Given tests
        points: 10
        title: in4.txt gives out4.txt
        rule: *exact
        uses: [program]
        cases: [{match: '^out4\.txt$', run: ./smm, input: in4.txt, vary_input: *sizes}]
      - id: given-5
        kind: diff
        group: Given tests
        points: 10
        title: in5.txt gives out5.txt
        rule: *exact
        uses: [program]
        cases: [{match: '^out5\.txt$', run: ./smm, input: in5.txt, vary_input: *sizes}]

      - id: first-fit
        group: Hidden tests
        hidden: true
        points: 10
        title: a request takes the first free block that fits
        rule: The handout asks for first fit, in list order.
        uses: [module]
      - id: split
        group: Hidden tests
        hidden: true
        points: 10
        title: a block is split exactly when the rest can hold a header
        rule: >-
          With 25 or more spare bytes, the rest becomes a free block right after it. With fewer, the block is taken
          whole and keeps its size.
        uses: [module]
      - id: growth
        group: Hidden tests
        hidden: true
        points: 10
        title: the heap grows by sbrk when no free block fits
        rule: If no free block is large enough, sbrk gives room for a header and the data, which go at the end of the list.
        uses: [module]
      - id: free
        group: Hidden tests
        hidden: true
        points: 10
        title: a freed block can be used again
        rule: mm_free marks that one block free. Nothing is merged or given back to the system.
        uses: [module]
      - id: pointers
        group: Hidden tests
        hidden: true
        points: 10
        title: pointers and headers are where the handout puts them
        rule: >-
          mm_malloc returns the start of the data. The header stands right before it, with its size, 'f' or 'o', and
          links to both neighbours.
        uses: [module]

      - id: memcheck
        title: valgrind finds no memory error in your code
        rule: The handout attaches no marks to this, but such an error can change the output on another machine.
        uses: [module]
        on_failure: remark
