/* A first-fit allocator with boundary tags. A block has a header and a footer of 8 bytes each. Its size is a multiple
 * of 16, and at least 32. Do not change this file. */
#ifndef ALLOC_H
#define ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* Given: makes the heap larger. Returns its old end, which starts at a multiple of 16, or (void *)-1. */
void *heap_grow(int bytes);

/* Starts an empty heap. It is called again whenever the heap has been taken back. Returns 0, or -1 on failure. */
int tag_init(void);

/* Returns `size` bytes at a multiple of 16, or NULL. It takes the lower part of a free block if the rest can be a
 * block. */
void *tag_malloc(size_t size);

/* Frees a block, which merges with its free neighbours on both sides. */
void tag_free(void *address);

/* Resizes a block, in place if it and a free block after it have room, and splits off what it does not need. If it
 * fails, it returns NULL and the block stays as it is. */
void *tag_realloc(void *address, size_t size);

#endif
