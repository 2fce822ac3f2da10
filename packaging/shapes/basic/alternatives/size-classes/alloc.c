/* Right: sizes are powers of two, each with its own queue. Small blocks are cut from slabs, from the top down. */
#include "alloc.h"

#include <stdint.h>
#include <string.h>
#include <unistd.h>

typedef struct Slot {
    _Alignas(16) int order;
    struct Slot *next;
} Slot;

static Slot *heads[32], *tails[32];

static void enqueue(Slot *slot)
{
    slot->next = NULL;
    *(heads[slot->order] != NULL ? &tails[slot->order]->next : &heads[slot->order]) = slot;
    tails[slot->order] = slot;
}

void *my_malloc(size_t size)
{
    if (size == 0 || size > 1 << 29)
        return NULL;
    int order = 5;
    while (((size_t)1 << order) < size + sizeof(Slot))
        order++;
    if (heads[order] == NULL) {
        intptr_t bytes = order < 14 ? 1 << 14 : 1 << order;
        char *slab = sbrk(bytes);
        if (slab == (void *)-1)
            return NULL;
        while ((bytes -= 1 << order) >= 0) {
            ((Slot *)(slab + bytes))->order = order;
            enqueue((Slot *)(slab + bytes));
        }
    }
    Slot *slot = heads[order];
    heads[order] = slot->next;
    return slot + 1;
}

void my_free(void *address)
{
    if (address != NULL)
        enqueue((Slot *)address - 1);
}

void *my_calloc(size_t count, size_t size)
{
    size_t bytes;
    void *address = __builtin_mul_overflow(count, size, &bytes) ? NULL : my_malloc(bytes);
    return address != NULL ? memset(address, 0, bytes) : NULL;
}

void *my_realloc(void *address, size_t size)
{
    void *moved = my_malloc(size);
    if (moved != NULL && address != NULL) {
        size_t room = ((size_t)1 << ((Slot *)address - 1)->order) - sizeof(Slot);
        memcpy(moved, address, room < size ? room : size);
        my_free(address);
    }
    return moved;
}
