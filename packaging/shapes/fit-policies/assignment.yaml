# docs/described-labs.md explains every key. After a change, run `heapgrade audit` on this folder.
format: 1
id: "@ID@"
title: First, best and worst fit
platform:
  standard: gnu17

exercises:
  - name: first
    title: First fit
    sources: [alloc.c]
    given: [alloc.h]
    allocator:
      calls:
        malloc: void *fit_malloc(size_t size, int policy = 0)
        free: fit_free
      memory: sbrk
      align: 8
      header: 16
      fit: first
      split: {least_remainder: 8}
      merge: both
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: allocate, kind: heap, points: 5}
      - {id: align, kind: heap, points: 5}
      - {id: header, kind: heap, points: 5}
      - {id: intact, kind: heap, points: 10}
      - {id: reuse, kind: heap, points: 5}
      - {id: first-fit, kind: heap, points: 10}
      - {id: split, kind: heap, points: 10}
      - {id: merge, kind: heap, points: 10}

  - name: best
    title: Best fit
    sources: [alloc.c]
    given: [alloc.h]
    allocator:
      calls:
        malloc: void *fit_malloc(size_t size, int policy = 1)
        free: fit_free
      memory: sbrk
      align: 8
      header: 16
      fit: best
      split: {least_remainder: 8}
      merge: both
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: best-fit, kind: heap, points: 15}
      - {id: intact, kind: heap, points: 5, judges: [allocate, intact]}

  - name: worst
    title: Worst fit
    sources: [alloc.c]
    given: [alloc.h]
    allocator:
      calls:
        malloc: void *fit_malloc(size_t size, int policy = 2)
        free: fit_free
      memory: sbrk
      align: 8
      header: 16
      fit: worst
      split: {least_remainder: 8}
      merge: both
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: worst-fit, kind: heap, points: 15}
      - {id: intact, kind: heap, points: 5, judges: [allocate, intact]}
