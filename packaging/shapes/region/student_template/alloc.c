/* Write your allocator here. alloc.h says what each function must do. */
#include "alloc.h"

bool heap_init(void *start, size_t size)
{
    (void)start;
    (void)size;
    return false;
}

void *heap_malloc(size_t size)
{
    (void)size;
    return NULL;
}

void heap_free(void *address)
{
    (void)address;
}

void *heap_realloc(void *address, size_t size)
{
    (void)address;
    (void)size;
    return NULL;
}
