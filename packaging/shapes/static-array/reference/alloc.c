/* The array is made of cells. A block is one cell of header, and then its payload. Free neighbours are merged when a
 * search passes them. */
#include "alloc.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    _Alignas(8) uint32_t cells; /* in the block, this one included; 0 until the first call */
    uint32_t is_used;
} Cell;

enum {
    CELLS = ARRAY_SIZE / sizeof(Cell)
};

static Cell array[CELLS];

static void merge_following(Cell *block)
{
    while (block + block->cells < array + CELLS && !block[block->cells].is_used)
        block->cells += block[block->cells].cells;
}

void *array_malloc(size_t size, const char *file, int line)
{
    if (array->cells == 0)
        array->cells = CELLS;
    uint32_t needed = size <= ARRAY_SIZE ? (uint32_t)(1 + (size + sizeof(Cell) - 1) / sizeof(Cell)) : CELLS + 1;
    for (Cell *block = array; block < array + CELLS; block += block->cells) {
        if (block->is_used)
            continue;
        merge_following(block);
        if (block->cells < needed)
            continue;
        if (block->cells > needed)
            block[needed] = (Cell){.cells = block->cells - needed};
        *block = (Cell){.cells = needed, .is_used = true};
        return block + 1;
    }
    fprintf(stderr, "%s:%d: no room\n", file, line);
    return NULL;
}

void array_free(void *address, const char *file, int line)
{
    /* A program's own data can look like a header, so only a walk from the start shows that this is a block. */
    for (Cell *block = array; block < array + CELLS && block->cells != 0; block += block->cells) {
        if (block + 1 == address && block->is_used) {
            block->is_used = false;
            return;
        }
    }
    fprintf(stderr, "%s:%d: bad pointer\n", file, line);
    exit(2);
}
