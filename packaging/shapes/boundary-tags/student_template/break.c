/* The heap that your allocator works in. Do not change this file. */
#include "alloc.h"

static _Alignas(16) char heap[16 << 20];
static size_t used;

void *heap_grow(int bytes)
{
    if (bytes < 0 || (size_t)bytes > sizeof heap - used)
        return (void *)-1;
    used += (size_t)bytes;
    return heap + used - bytes;
}
