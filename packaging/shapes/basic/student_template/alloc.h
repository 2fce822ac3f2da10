/* An allocator that gets its memory from sbrk. Do not change this file. */
#ifndef ALLOC_H
#define ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* Returns `size` bytes at a multiple of 16, or NULL if `size` is 0 or there is no memory. */
void *my_malloc(size_t size);

/* Makes a block available for later requests. Does nothing if `address` is NULL. */
void my_free(void *address);

/* As my_malloc, for `count` elements whose bytes are all 0. */
void *my_calloc(size_t count, size_t size);

/* Resizes a block and keeps its contents; NULL stands for no block. If it fails, the old block stays as it is. */
void *my_realloc(void *address, size_t size);

#endif
