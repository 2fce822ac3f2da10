// Part 1, the naive malloc: every request moves the program break, and nothing is ever given back.
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

void *malloc(size_t size)
{
    // SOLUTION: Take `size` bytes from the break. Return NULL for 0, for more than 10^8, or if sbrk fails.
    const size_t LARGEST_REQUEST = 100000000;
    if (size == 0 || size > LARGEST_REQUEST)
        return NULL;
    void *start = sbrk((intptr_t)size);
    if (start == (void *)-1)
        return NULL;
    return start;
    // SKELETON: return NULL;
    // END SOLUTION
}
