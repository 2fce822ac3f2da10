/* The handout's three allocators, as changes to one table of partitions. */
#include "heap.h"

#include "operations.h"

GArray *parts_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Part));
}

Part *parts_find(const GArray *parts, int64_t offset)
{
    for (guint i = 0; i < parts->len; i++) {
        if (PART(parts, i)->offset == offset)
            return PART(parts, i);
    }
    return NULL;
}

static int by_offset(const void *left, const void *right)
{
    const Part *a = left;
    const Part *b = right;
    return (a->offset > b->offset) - (a->offset < b->offset);
}

void parts_sort(GArray *parts)
{
    g_array_sort(parts, by_offset);
}

bool parts_equal(const GArray *left, const GArray *right)
{
    if (left->len != right->len)
        return false;
    for (guint i = 0; i < left->len; i++) {
        const Part *a = PART(left, i);
        const Part *b = PART(right, i);
        if (a->offset != b->offset || a->size != b->size || a->used != b->used)
            return false;
    }
    return true;
}

int64_t parts_bytes(const GArray *parts)
{
    int64_t bytes = 0;
    for (guint i = 0; i < parts->len; i++)
        bytes += PART(parts, i)->size;
    return bytes;
}

bool is_power_of_two(int64_t number)
{
    return number > 0 && (number & (number - 1)) == 0;
}

int level_of(int64_t size)
{
    return (int)g_bit_storage((gulong)size) - 1;
}

Heap *heap_new(Policy policy, const HgOp *setup)
{
    bool limited = setup->code == OP_SETUP_LIMITED;
    Heap *heap = g_new(Heap, 1);
    *heap = (Heap){policy, setup->arg[0], limited ? setup->arg[1] : 1, setup->arg[limited ? 2 : 0], parts_new()};

    int64_t offset = 0;
    for (int64_t size = heap->largest; size >= heap->smallest; size /= 2) {
        for (; offset + size <= heap->size; offset += size)
            g_array_append_vals(heap->parts, &(Part){offset, size, false}, 1);
    }
    return heap;
}

void heap_destroy(Heap *heap)
{
    g_array_unref(heap->parts);
    g_free(heap);
}

int64_t heap_need(const Heap *heap, int64_t request)
{
    if (heap->policy != POLICY_BUDDY)
        return request;
    int64_t need = heap->smallest;
    while (need < request)
        need *= 2;
    return need;
}

/* The buddy rule, lowest level and then lowest address, is best fit on the rounded size. */
const Part *heap_choose(const Heap *heap, int64_t request)
{
    int64_t need = heap_need(heap, request);
    const Part *chosen = NULL;
    for (guint i = 0; i < heap->parts->len; i++) {
        const Part *part = PART(heap->parts, i);
        if (part->used || part->size < need)
            continue;
        if (chosen == NULL || (heap->policy != POLICY_FIRST_FIT && part->size < chosen->size))
            chosen = part;
    }
    return chosen;
}

static guint index_of(const Heap *heap, const Part *part)
{
    return (guint)(part - PART(heap->parts, 0));
}

int64_t heap_allocate(Heap *heap, int64_t request)
{
    const Part *chosen = heap_choose(heap, request);
    if (chosen == NULL)
        return -1;
    guint index = index_of(heap, chosen);
    int64_t need = heap_need(heap, request);
    Part taken = {chosen->offset, chosen->size, true};
    while (taken.size > need) {
        int64_t kept = heap->policy == POLICY_BUDDY ? taken.size / 2 : need;
        Part rest = {taken.offset + kept, taken.size - kept, false};
        g_array_insert_val(heap->parts, index + 1, rest);
        taken.size = kept;
    }
    *PART(heap->parts, index) = taken;
    return taken.offset;
}

Part heap_release(Heap *heap, int64_t offset)
{
    Part *part = parts_find(heap->parts, offset);
    part->used = false;
    while (heap->policy == POLICY_BUDDY && part->size < heap->largest) {
        Part *buddy = parts_find(heap->parts, part->offset ^ part->size);
        if (buddy == NULL || buddy->used || buddy->size != part->size)
            break;
        part = MIN(part, buddy);
        part->size *= 2;
        g_array_remove_index(heap->parts, index_of(heap, part) + 1);
    }
    return *part;
}

bool heap_accepts(const Heap *heap, const GArray *parts)
{
    int64_t end = 0;
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = PART(parts, i);
        if (part->offset != end || part->size <= 0 || part->size > heap->largest)
            return false;
        if (heap->policy == POLICY_BUDDY && (!is_power_of_two(part->size) || part->offset % part->size != 0))
            return false;
        end += part->size;
    }
    return end > 0 && end <= heap->size;
}
