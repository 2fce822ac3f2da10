# docs/described-labs.md explains every key. After a change, run `heapgrade audit` on this folder.
format: 1
id: "@ID@"
title: An allocator in a given region
platform:
  standard: gnu17

exercises:
  - name: alloc
    title: The allocator
    sources: [alloc.c]
    given: [alloc.h]
    # Headers and the choice of block are left to the student.
    allocator:
      calls:
        init: bool heap_init(void *start, size_t size)
        malloc: heap_malloc
        free: heap_free
        realloc: heap_realloc
      init: {again: resets}
      memory: {from: region, size: 262144}
      align: 8
      split: required
      merge: both
      realloc: {shrink: in-place}
      edges:
        out_of_memory: null
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: allocate, kind: heap, points: 10}
      - {id: align, kind: heap, points: 5}
      - {id: intact, kind: heap, points: 15}
      - {id: reuse, kind: heap, points: 10}
      - {id: split, kind: heap, points: 10}
      - {id: merge, kind: heap, points: 15}
      - {id: realloc, kind: heap, points: 10}
      - {id: realloc-in-place, kind: heap, points: 5}
      - {id: init-again, kind: heap, points: 5}
      - {id: out-of-memory, kind: heap, points: 5}
      - id: utilisation
        kind: heap
        points: 10
        scale: [{at: 25, percent: 0}, {at: 55, percent: 100}]
