/* Right: no headers. Two bitmaps at the end of the array say which cells are used, and which start a block. */
#include "alloc.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    CELLS = 496
};

static struct {
    _Alignas(8) char cells[CELLS][8];
    unsigned char used[64], starts[64];
} heap;

#define BIT(map, i) (heap.map[(i) / 8] >> (i) % 8 & 1)
#define FLIP(map, i) (heap.map[(i) / 8] ^= (unsigned char)(1 << (i) % 8))

void *array_malloc(size_t size, const char *file, int line)
{
    size_t run = 0;
    for (size_t i = 0; i < CELLS; i++) {
        run = BIT(used, i) ? 0 : run + 1;
        if (run == 0 || run * 8 < size)
            continue;
        for (size_t j = i + 1 - run; j <= i; j++)
            FLIP(used, j);
        FLIP(starts, i + 1 - run);
        return heap.cells[i + 1 - run];
    }
    printf("%s:%d: no room\n", file, line);
    return NULL;
}

void array_free(void *address, const char *file, int line)
{
    size_t offset = (size_t)address - (size_t)heap.cells, i = offset / 8;
    if (offset % 8 != 0 || i >= CELLS || !BIT(starts, i)) {
        printf("%s:%d: bad pointer\n", file, line);
        exit(2);
    }
    FLIP(starts, i);
    for (; i < CELLS && BIT(used, i) && !BIT(starts, i); i++)
        FLIP(used, i);
}
