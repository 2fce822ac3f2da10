/* The blocks lie one after another, each behind its header, so a search walks the heap by adding sizes. The three
 * policies differ only in which of two fitting blocks they prefer. */
#include "alloc.h"

#include <stdint.h>
#include <unistd.h>

enum {
    ALIGNMENT = 8,
    LEAST_REMAINDER = 8
};

typedef struct {
    uint64_t size; /* of the payload */
    uint64_t is_free;
} Header;

static Header *first;
static Header *end;

static Header *after(Header *block)
{
    return (Header *)((char *)(block + 1) + block->size);
}

static bool is_better(const Header *block, const Header *chosen, int policy)
{
    if (policy == BEST_FIT)
        return block->size < chosen->size;
    return policy == WORST_FIT && block->size > chosen->size;
}

static Header *find_free_block(size_t size, int policy)
{
    Header *chosen = NULL;
    for (Header *block = first; block != end; block = after(block)) {
        if (block->is_free && block->size >= size && (chosen == NULL || is_better(block, chosen, policy)))
            chosen = block;
    }
    return chosen;
}

static void split(Header *block, size_t size)
{
    if (block->size < size + sizeof(Header) + LEAST_REMAINDER)
        return;
    uint64_t rest = block->size - size - sizeof(Header);
    block->size = size;
    *after(block) = (Header){.size = rest, .is_free = true};
}

static Header *grow_heap(size_t size)
{
    Header *block = sbrk((intptr_t)(sizeof(Header) + size));
    if (block == (void *)-1)
        return NULL;
    block->size = size;
    if (first == NULL)
        first = block;
    end = after(block);
    return block;
}

void *fit_malloc(size_t size, int policy)
{
    if (size == 0 || size > PTRDIFF_MAX / 2)
        return NULL;
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    Header *block = find_free_block(size, policy);
    if (block == NULL && (block = grow_heap(size)) == NULL)
        return NULL;
    split(block, size);
    block->is_free = false;
    return block + 1;
}

void fit_free(void *address)
{
    ((Header *)address - 1)->is_free = true;
    for (Header *block = first; block != end; block = after(block)) {
        while (block->is_free && after(block) != end && after(block)->is_free)
            block->size += sizeof(Header) + after(block)->size;
    }
}
