#include <stddef.h>
#include <stdint.h>
#include <unistd.h>

/* Returns `size` new bytes at a multiple of 8, or NULL if there is no more memory. Nothing is ever freed. */
void *bump_malloc(size_t size)
{
    size_t rounded = (size + 7) / 8 * 8;
    void *block = sbrk((intptr_t)rounded);
    return block != (void *)-1 ? block : NULL;
}
