// Part 1, the naive malloc: every request moves the program break, and nothing is ever given back.
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

void *malloc(size_t size)
{
    // TODO: Take `size` bytes from the break. Return NULL for 0, for more than 10^8, or if sbrk fails.
    return NULL;
}
