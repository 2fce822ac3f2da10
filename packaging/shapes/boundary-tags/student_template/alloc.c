/* Write your allocator here. alloc.h says what each function must do. */
#include "alloc.h"

int tag_init(void)
{
    return -1;
}

void *tag_malloc(size_t size)
{
    (void)size;
    return NULL;
}

void tag_free(void *address)
{
    (void)address;
}

void *tag_realloc(void *address, size_t size)
{
    (void)address;
    (void)size;
    return NULL;
}
