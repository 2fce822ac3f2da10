/* An allocator whose only memory is one static array. Its own records must lie in that array too. Do not change this
 * file. */
#ifndef ALLOC_H
#define ALLOC_H

#include <stdbool.h>
#include <stddef.h>

/* The size of the array, in bytes. */
enum {
    ARRAY_SIZE = 4096
};

/* Returns `size` bytes at a multiple of 8. If no free memory fits, even after merging, it prints "FILE:LINE: no room"
 * and returns NULL. */
void *array_malloc(size_t size, const char *file, int line);

/* Frees a block. Given anything but a block in use, it prints "FILE:LINE: bad pointer" and exits with status 2. */
void array_free(void *address, const char *file, int line);

/* Programs use these two. */
#define MALLOC(size) array_malloc(size, __FILE__, __LINE__)
#define FREE(address) array_free(address, __FILE__, __LINE__)

#endif
