# docs/described-labs.md explains every key. After a change, run `heapgrade audit` on this folder.
format: 1
id: "@ID@"
title: Boundary tags
platform:
  standard: gnu17

exercises:
  - name: alloc
    title: The allocator
    sources: [alloc.c]
    given: [alloc.h]
    allocator:
      calls:
        init: tag_init
        malloc: tag_malloc
        free: tag_free
        realloc: tag_realloc
      init: {again: resets}
      # heapgrade supplies this function when it grades. Students have break.c.
      memory:
        from: given-break
        grow: void *heap_grow(int bytes)
        size: 16777216
      align: 16
      header: 8
      footer: 8
      least_block: 32
      round_to: 16
      fit: first
      split: {least_remainder: 16, side: low}
      merge: both
      realloc: {shrink: in-place, grow: in-place, split: required}
      edges:
        out_of_memory: null
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: allocate, kind: heap, points: 5}
      - {id: align, kind: heap, points: 5}
      - {id: header, kind: heap, points: 5}
      - {id: intact, kind: heap, points: 15}
      - {id: reuse, kind: heap, points: 5}
      - {id: first-fit, kind: heap, points: 10}
      - {id: split, kind: heap, points: 10}
      - {id: merge, kind: heap, points: 15}
      - {id: realloc, kind: heap, points: 10}
      - {id: realloc-in-place, kind: heap, points: 10}
      - {id: init-again, kind: heap, points: 3}
      - {id: out-of-memory, kind: heap, points: 4}
      - {id: memcheck, kind: heap, points: 3}
