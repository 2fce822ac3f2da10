/* A CS2106 allocator. Built with -DEXERCISE=1 to 5. */
#include "heap.h"

#ifndef EXERCISE
#define EXERCISE 4
#endif

#if EXERCISE == 4
int setupHeap(int size, int smallest, int largest);
#define SET_UP() setupHeap(FIXED_HEAP_BYTES, 16, 1 << 24)
#else
int setupHeap(int size);
#define SET_UP() setupHeap(FIXED_HEAP_BYTES)
#endif

#if EXERCISE == 3 || EXERCISE == 4
void myfree(void *address, int size);
#define FREE_BLOCK(block, size) myfree(block, (int)(size))
#else
void myfree(void *address);
#define FREE_BLOCK(block, size) ((void)(size), myfree(block))
#endif

void *mymalloc(int size);

bool heap_start(void)
{
    return SET_UP() != 0;
}

void *heap_allocate(size_t size)
{
    return mymalloc((int)size);
}

void heap_free(void *block, size_t size)
{
    FREE_BLOCK(block, size);
}
