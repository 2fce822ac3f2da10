/* Free blocks are on a list in the order of their addresses, so a freed block finds both its neighbours in one walk. */
#include "alloc.h"

#include <string.h>

enum {
    ALIGNMENT = 8
};

/* A block in use has only `size`; its payload starts where `next` would be. */
typedef struct Block {
    size_t size; /* header included */
    _Alignas(ALIGNMENT) struct Block *next;
} Block;

#define HEADER offsetof(Block, next)

static Block *free_list;
static size_t heap_size;

static Block *block_after(Block *block)
{
    return (Block *)((char *)block + block->size);
}

bool heap_init(void *start, size_t size)
{
    if (size < sizeof(Block))
        return false;
    heap_size = size / ALIGNMENT * ALIGNMENT;
    free_list = start;
    *free_list = (Block){heap_size, NULL};
    return true;
}

void *heap_malloc(size_t size)
{
    if (size == 0 || size > heap_size)
        return NULL;
    size_t needed = HEADER + (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    Block **link = &free_list;
    while (*link != NULL && (*link)->size < needed)
        link = &(*link)->next;
    Block *block = *link;
    if (block == NULL)
        return NULL;
    *link = block->next;
    if (block->size - needed >= sizeof(Block)) {
        Block *rest = (Block *)((char *)block + needed);
        *rest = (Block){block->size - needed, *link};
        *link = rest;
        block->size = needed;
    }
    return (char *)block + HEADER;
}

static void merge_with_next(Block *block)
{
    if (block->next != NULL && block_after(block) == block->next) {
        block->size += block->next->size;
        block->next = block->next->next;
    }
}

void heap_free(void *address)
{
    Block *block = (Block *)((char *)address - HEADER);
    Block *before = NULL;
    Block **link = &free_list;
    while (*link != NULL && *link < block) {
        before = *link;
        link = &before->next;
    }
    block->next = *link;
    *link = block;
    merge_with_next(block);
    if (before != NULL)
        merge_with_next(before);
}

void *heap_realloc(void *address, size_t size)
{
    size_t room = ((Block *)((char *)address - HEADER))->size - HEADER;
    if (size <= room)
        return address;
    void *moved = heap_malloc(size);
    if (moved != NULL) {
        memcpy(moved, address, room);
        heap_free(address);
    }
    return moved;
}
