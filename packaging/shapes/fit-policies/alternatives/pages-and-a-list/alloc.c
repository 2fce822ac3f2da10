/* Right: a doubly linked list of all blocks, by 32-bit offsets. The heap grows by whole pages. */
#include "alloc.h"

#include <stdint.h>
#include <unistd.h>

typedef struct {
    int32_t size, previous, next, used;
} Node;

static char *base;
static int32_t last = -1;

#define NODE(offset) ((Node *)(base + (offset)))

static void link_after(int32_t before, int32_t added, int32_t size)
{
    *NODE(added) = (Node){size, before, before >= 0 ? NODE(before)->next : -1, 0};
    *(NODE(added)->next >= 0 ? &NODE(NODE(added)->next)->previous : &last) = added;
    if (before >= 0)
        NODE(before)->next = added;
}

static void absorb_next(int32_t at)
{
    if (at < 0 || NODE(at)->used || NODE(at)->next < 0 || NODE(NODE(at)->next)->used)
        return;
    NODE(at)->size += 16 + NODE(NODE(at)->next)->size;
    NODE(at)->next = NODE(NODE(at)->next)->next;
    *(NODE(at)->next >= 0 ? &NODE(NODE(at)->next)->previous : &last) = at;
}

void *fit_malloc(size_t bytes, int policy)
{
    if (bytes == 0 || bytes > 1 << 29)
        return NULL;
    int32_t size = (int32_t)(bytes + 7) & ~7, pick = -1;
    for (int32_t at = last; at >= 0; at = NODE(at)->previous) {
        if (!NODE(at)->used && NODE(at)->size >= size &&
            (pick < 0 || policy == FIRST_FIT || (policy == BEST_FIT) == (NODE(at)->size < NODE(pick)->size)))
            pick = at;
    }
    if (pick < 0) {
        int32_t more = (size + 16 + 4095) & ~4095;
        char *page = sbrk(more);
        if (page == (void *)-1)
            return NULL;
        base = base != NULL ? base : page;
        link_after(last, (int32_t)(page - base), more - 16);
        absorb_next(NODE(last)->previous);
        pick = last;
    }
    if (NODE(pick)->size >= size + 24) {
        link_after(pick, pick + 16 + size, NODE(pick)->size - size - 16);
        NODE(pick)->size = size;
    }
    NODE(pick)->used = 1;
    return NODE(pick) + 1;
}

void fit_free(void *address)
{
    int32_t at = (int32_t)((char *)address - base) - 16;
    NODE(at)->used = 0;
    absorb_next(at);
    absorb_next(NODE(at)->previous);
}
