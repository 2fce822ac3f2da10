// Part 1, the naive malloc: every request moves the program break, and nothing is ever given back.
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>

void *malloc(size_t size)
{
    // TODO: Write this function.
    return NULL;
}
