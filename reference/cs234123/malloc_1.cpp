// Part 1, the naive malloc: every request moves the program break, and nothing is ever given back.
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

void *malloc(size_t size)
{
    const size_t LARGEST_REQUEST = 100000000;
    if (size == 0 || size > LARGEST_REQUEST)
        return NULL;
    // sbrk returns the old break, which is where the new bytes start.
    void *start = sbrk((intptr_t)size);
    if (start == (void *)-1)
        return NULL;
    return start;
}
