/* What the benchmark asks of an allocator. Each *_heap file supplies it for one kind of interface. */
#ifndef HEAPGRADE_BENCH_HEAP_H
#define HEAPGRADE_BENCH_HEAP_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The size of a heap that must be fixed in advance. Only the pages that are written count as used. */
enum {
    FIXED_HEAP_BYTES = 1 << 30
};

bool heap_start(void);
void *heap_allocate(size_t size);
void heap_free(void *block, size_t size);
/* An allocator that has no realloc gets the driver's, which allocates, copies and frees. */
void *heap_grow(void *block, size_t size, size_t new_size);

#ifdef __cplusplus
}
#endif

#endif
