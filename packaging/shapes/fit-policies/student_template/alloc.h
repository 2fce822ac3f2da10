/* An allocator with three placement policies, which gets its memory from sbrk. Each block has a header of 16 bytes. Do
 * not change this file. */
#ifndef ALLOC_H
#define ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* The free block with the lowest address that fits, the smallest that fits, or the largest. */
enum {
    FIRST_FIT,
    BEST_FIT,
    WORST_FIT
};

/* Returns `size` bytes at a multiple of 8. It splits a free block if the rest can hold a header and 8 bytes. The heap
 * grows only if no free block fits. */
void *fit_malloc(size_t size, int policy);

/* Frees a block, which merges with its free neighbours on both sides. */
void fit_free(void *address);

#endif
