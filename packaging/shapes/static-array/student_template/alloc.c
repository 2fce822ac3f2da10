/* Write your allocator here. alloc.h says what each function must do. */
#include "alloc.h"

void *array_malloc(size_t size, const char *file, int line)
{
    (void)size;
    (void)file;
    (void)line;
    return NULL;
}

void array_free(void *address, const char *file, int line)
{
    (void)address;
    (void)file;
    (void)line;
}
