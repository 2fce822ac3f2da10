#include <stddef.h>
#include <stdint.h>
#include <unistd.h>

/* Returns `size` new bytes at a multiple of 8, or NULL if there is no more memory. Nothing is ever freed. */
void *bump_malloc(size_t size)
{
    // TODO: take the memory from sbrk.
    (void)size;
    return NULL;
}
