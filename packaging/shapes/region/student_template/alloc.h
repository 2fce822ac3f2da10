/* An allocator that works inside memory that its caller gives it. Do not change this file. */
#ifndef ALLOC_H
#define ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* Starts an empty heap in the region, which is aligned to 8. It may be called again. Returns whether the region is
 * usable. */
bool heap_init(void *start, size_t size);

/* Returns `size` bytes at a multiple of 8, or NULL if there is no room. It splits a free block that is too large. */
void *heap_malloc(size_t size);

/* Frees a block, which merges with its free neighbours. */
void heap_free(void *address);

/* Resizes a block and keeps its contents. A block that does not grow stays where it is. If there is no room, it returns
 * NULL and the block stays as it is. */
void *heap_realloc(void *address, size_t size);

#endif
