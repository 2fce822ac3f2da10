/* Write your allocator here. alloc.h says what each function must do. */
#include "alloc.h"

void *fit_malloc(size_t size, int policy)
{
    (void)size;
    (void)policy;
    return NULL;
}

void fit_free(void *address)
{
    (void)address;
}
