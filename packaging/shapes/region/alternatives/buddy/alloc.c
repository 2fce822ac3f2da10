/* Right: a buddy system. */
#include "alloc.h"

#include <stdint.h>
#include <string.h>

typedef struct {
    uint32_t size;
    uint32_t used;
} Tag;

static char *base;
static size_t total;

static Tag *at(size_t offset)
{
    return (Tag *)(base + offset);
}

bool heap_init(void *start, size_t size)
{
    base = start;
    for (total = 16; total * 2 <= size;)
        total *= 2;
    *at(0) = (Tag){(uint32_t)total, 0};
    return size >= 16;
}

void *heap_malloc(size_t size)
{
    Tag *best = NULL;
    for (size_t offset = 0; offset < total && size < total; offset += at(offset)->size) {
        if (!at(offset)->used && at(offset)->size >= size + sizeof(Tag) && (!best || at(offset)->size < best->size))
            best = at(offset);
    }
    if (best == NULL)
        return NULL;
    while (best->size > 16 && best->size / 2 >= size + sizeof(Tag)) {
        best->size /= 2;
        *(Tag *)((char *)best + best->size) = (Tag){best->size, 0};
    }
    best->used = 1;
    return best + 1;
}

void heap_free(void *address)
{
    size_t offset = (size_t)((char *)address - base) - sizeof(Tag);
    uint32_t size = at(offset)->size;
    for (; size < total && !at(offset ^ size)->used && at(offset ^ size)->size == size; size *= 2)
        offset &= ~(size_t)size;
    *at(offset) = (Tag){size, 0};
}

void *heap_realloc(void *address, size_t size)
{
    size_t room = ((Tag *)address - 1)->size - sizeof(Tag);
    void *moved = size <= room ? address : heap_malloc(size);
    if (moved != NULL && moved != address) {
        memcpy(moved, address, room);
        heap_free(address);
    }
    return moved;
}
