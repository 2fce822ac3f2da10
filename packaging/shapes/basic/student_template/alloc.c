/* Write your allocator here. alloc.h says what each function must do. */
#include "alloc.h"

void *my_malloc(size_t size)
{
    (void)size;
    return NULL;
}

void my_free(void *address)
{
    (void)address;
}

void *my_calloc(size_t count, size_t size)
{
    (void)count;
    (void)size;
    return NULL;
}

void *my_realloc(void *address, size_t size)
{
    (void)address;
    (void)size;
    return NULL;
}
