# docs/described-labs.md explains every key. After a change, run `heapgrade audit` on this folder.
format: 1
id: "@ID@"
title: malloc, free, calloc and realloc
platform:
  standard: gnu17

exercises:
  - name: alloc
    title: The allocator
    sources: [alloc.c]
    given: [alloc.h]
    # What is not said here is left to the student.
    allocator:
      calls:
        malloc: my_malloc
        free: my_free
        calloc: my_calloc
        realloc: my_realloc
      memory: sbrk
      align: 16
      edges:
        zero_size: null
        too_large: null
        out_of_memory: null
        calloc_overflow: null
        free_null: ignored
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: allocate, kind: heap, points: 15}
      - {id: align, kind: heap, points: 5}
      - {id: intact, kind: heap, points: 20}
      - {id: reuse, kind: heap, points: 15}
      - {id: long-run, kind: heap, points: 5}
      - {id: calloc, kind: heap, points: 10}
      - {id: realloc, kind: heap, points: 15}
      - {id: realloc-null, kind: heap, points: 3}
      - {id: zero-size, kind: heap, points: 2}
      - {id: too-large, kind: heap, points: 2}
      - {id: calloc-overflow, kind: heap, points: 2}
      - {id: out-of-memory, kind: heap, points: 4}
      - {id: free-null, kind: heap, points: 2}
