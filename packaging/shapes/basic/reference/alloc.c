/* Each block has a header that gives its size. Freed blocks wait on one list, and a request takes the first that is
 * large enough. */
#include "alloc.h"

#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum {
    ALIGNMENT = 16
};

typedef struct Header {
    _Alignas(ALIGNMENT) size_t size; /* of the payload */
    struct Header *next_free;
} Header;

static Header *free_list;

static Header *take_free_block(size_t size)
{
    for (Header **link = &free_list; *link != NULL; link = &(*link)->next_free) {
        Header *block = *link;
        if (block->size >= size) {
            *link = block->next_free;
            return block;
        }
    }
    return NULL;
}

static Header *grow_heap(size_t size)
{
    /* Nobody promises that the break is aligned. */
    size_t padding = -(uintptr_t)sbrk(0) % ALIGNMENT;
    char *start = sbrk((intptr_t)(padding + sizeof(Header) + size));
    if (start == (void *)-1)
        return NULL;
    Header *block = (Header *)(start + padding);
    block->size = size;
    return block;
}

void *my_malloc(size_t size)
{
    /* The limit keeps the sums below from wrapping round. */
    if (size == 0 || size > PTRDIFF_MAX / 2)
        return NULL;
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    Header *block = take_free_block(size);
    if (block == NULL)
        block = grow_heap(size);
    return block != NULL ? block + 1 : NULL;
}

void my_free(void *address)
{
    if (address == NULL)
        return;
    Header *block = (Header *)address - 1;
    block->next_free = free_list;
    free_list = block;
}

void *my_calloc(size_t count, size_t size)
{
    if (size != 0 && count > SIZE_MAX / size)
        return NULL;
    void *address = my_malloc(count * size);
    return address != NULL ? memset(address, 0, count * size) : NULL;
}

void *my_realloc(void *address, size_t size)
{
    if (address == NULL)
        return my_malloc(size);
    size_t old_size = ((Header *)address - 1)->size;
    if (size <= old_size)
        return address;
    void *moved = my_malloc(size);
    if (moved == NULL)
        return NULL;
    memcpy(moved, address, old_size);
    my_free(address);
    return moved;
}
