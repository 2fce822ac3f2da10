# docs/described-labs.md explains every key. After a change, run `heapgrade audit` on this folder.
format: 1
id: "@ID@"
title: An allocator in a static array
platform:
  standard: gnu17

exercises:
  - name: alloc
    title: The allocator
    sources: [alloc.c]
    given: [alloc.h]
    allocator:
      calls:
        malloc: void *array_malloc(size_t size, const char *file, int line)
        free: void array_free(void *address, const char *file, int line)
      memory: {from: static-array, size: 4096}
      align: 8
      fit: any
      split: required
      merge: both
      edges:
        out_of_memory: null and prints no room
        double_free: exit 2 and prints bad pointer
        bad_free: exit 2 and prints bad pointer
    checks:
      - {id: compiles, kind: build, title: it compiles, rule: alloc.c must define every function of alloc.h.}
      - {id: allocate, kind: heap, points: 10}
      - {id: align, kind: heap, points: 5}
      - {id: intact, kind: heap, points: 20}
      - {id: reuse, kind: heap, points: 10}
      - {id: split, kind: heap, points: 10}
      - {id: merge, kind: heap, points: 20}
      - {id: long-run, kind: heap, points: 5}
      - {id: out-of-memory, kind: heap, points: 6}
      - {id: double-free, kind: heap, points: 7}
      - {id: bad-free, kind: heap, points: 7}
