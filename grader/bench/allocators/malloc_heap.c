/* An allocator with the C library's interface, its functions named with PREFIX. The references' are
 * renamed in their object files, so that nothing but the trace uses them. */
#include "heap.h"

#ifndef PREFIX
#define PREFIX
#endif
#define PASTE(prefix, name) prefix##name
#define NAMED(prefix, name) PASTE(prefix, name)

void *NAMED(PREFIX, malloc)(size_t size);
void NAMED(PREFIX, free)(void *ptr);
void *NAMED(PREFIX, realloc)(void *ptr, size_t size);

bool heap_start(void)
{
    return true;
}

void *heap_allocate(size_t size)
{
    return NAMED(PREFIX, malloc)(size);
}

#ifdef MALLOC_ONLY
void heap_free(void *block, size_t size)
{
    (void)block;
    (void)size;
}
#else
void heap_free(void *block, size_t size)
{
    (void)size;
    NAMED(PREFIX, free)(block);
}

void *heap_grow(void *block, size_t size, size_t new_size)
{
    (void)size;
    return NAMED(PREFIX, realloc)(block, new_size);
}
#endif
