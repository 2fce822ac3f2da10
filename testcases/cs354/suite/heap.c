#include "heap.h"

Heap *heap_new(const Layout *layout)
{
    Heap *heap = g_new0(Heap, 1);
    heap->layout = layout;
    heap->parts = g_array_new(FALSE, FALSE, sizeof(Part));
    return heap;
}

Heap *heap_copy(const Heap *heap)
{
    Heap *copy = g_memdup2(heap, sizeof *heap);
    copy->parts = g_array_copy(heap->parts);
    return copy;
}

void heap_free(Heap *heap)
{
    if (heap != NULL)
        g_array_unref(heap->parts);
    g_free(heap);
}

static int64_t end_of(const Part *part)
{
    return part->start + part->size;
}

static guint index_of(const Heap *heap, const Part *part)
{
    return (guint)(part - PART(heap, 0));
}

static bool is(const Part *part, PartKind kind)
{
    return part != NULL && part->kind == kind;
}

const Part *heap_neighbour(const Heap *heap, const Part *part, int side)
{
    guint index = index_of(heap, part);
    if (side < 0)
        return index > 0 && end_of(part - 1) == part->start ? part - 1 : NULL;
    return index + 1 < heap->parts->len && end_of(part) == part[1].start ? part + 1 : NULL;
}

const Part *heap_part_at(const Heap *heap, int64_t address)
{
    for (guint i = 0; i < heap->parts->len; i++) {
        if (address >= PART(heap, i)->start && address < end_of(PART(heap, i)))
            return PART(heap, i);
    }
    return NULL;
}

void heap_grow(Heap *heap, Growth growth)
{
    Part *last = heap->parts->len > 0 ? PART(heap, heap->parts->len - 1) : NULL;
    Part added = {.kind = PART_HOLE};
    if (last != NULL && growth.start == heap->break_end) {
        added.start = growth.start - heap->tail;
        added.size = growth.size;
        if (last->kind == PART_HOLE && end_of(last) == added.start) {
            added = *last;
            added.size += growth.size;
            g_array_set_size(heap->parts, heap->parts->len - 1);
        }
    } else {
        const ChunkShape *shape = heap->break_end == 0 ? &heap->layout->first : &heap->layout->later;
        heap->tail = shape->size - shape->head - shape->capacity;
        added.start = growth.start + shape->head;
        added.size = growth.size - shape->head - heap->tail;
    }
    if (added.size > 0)
        g_array_append_val(heap->parts, added);
    heap->break_end = growth.start + growth.size;
}

/* If the doubtful remainder before a hole was split off, it has become part of the hole. */
static int64_t size_at_most(const Heap *heap, const Part *hole)
{
    const Part *below = heap_neighbour(heap, hole, -1);
    return hole->size + (is(below, PART_DOUBT) ? below->size : 0);
}

const Part *heap_best_hole(const Heap *heap, int64_t size)
{
    const Part *best = NULL;
    for (guint i = 0; i < heap->parts->len; i++) {
        const Part *part = PART(heap, i);
        if (part->kind == PART_HOLE && part->size >= size &&
            (best == NULL || size_at_most(heap, part) < size_at_most(heap, best)))
            best = part;
    }
    return best;
}

static Features features_of_failed_search(const Heap *heap, int64_t size)
{
    int large_holes = 0;
    for (guint i = 0; i < heap->parts->len; i++)
        large_holes += PART(heap, i)->kind == PART_HOLE && PART(heap, i)->size >= LARGE_LIST_BYTES;
    /* An allocator that passes over exact fits measures as having chunks 8 bytes smaller than they are. */
    return (large_holes > 1 ? FEATURE(CHECK_LARGE_LIST) : 0) |
           (heap_best_hole(heap, size - 8) != NULL ? FEATURE(CHECK_EXACT_MATCH) : 0);
}

Features heap_features_of_request(const Heap *heap, int64_t size)
{
    const Part *best = heap_best_hole(heap, size);
    if (best == NULL)
        return features_of_failed_search(heap, size);
    Features features = best->split_off ? FEATURE(CHECK_SPLIT) : 0;
    for (guint i = 0; i < heap->parts->len; i++) {
        const Part *other = PART(heap, i);
        if (other != best && other->kind == PART_HOLE && other->size >= MIN(best->size + 1, LARGE_LIST_BYTES))
            features |= FEATURE(best->size < LARGE_LIST_BYTES ? CHECK_BEST_FIT : CHECK_LARGE_LIST);
    }
    if (best->size == size)
        return features | FEATURE(CHECK_EXACT_MATCH);
    if (best->size - size < heap->layout->tags + MUST_SPLIT_BYTES)
        return features | FEATURE(CHECK_NO_SPLIT);
    return features | (best->recycled ? FEATURE(CHECK_SPLIT) : 0);
}

static void replace(Heap *heap, const Part *first, const Part *last, const Part *parts, guint count)
{
    guint index = index_of(heap, first);
    g_array_remove_range(heap->parts, index, index_of(heap, last) - index + 1);
    g_array_insert_vals(heap->parts, index, parts, count);
}

/* Takes `used` from either end of the parts from `first` to `last`, read as one hole of at most `limit` bytes. */
static bool take_from(Heap *heap, const Part *first, const Part *last, Part used, int64_t limit)
{
    int64_t tags = heap->layout->tags;
    int64_t size = end_of(last) - first->start;
    Part rest = {PART_HOLE, first->start, size - used.size, .recycled = last->recycled};
    rest.split_off = rest.size < LARGE_LIST_BYTES;
    if (rest.size < 0 || size > limit)
        return false;
    if (used.start == first->start && rest.size <= tags) {
        used.size = size;
        replace(heap, first, last, &used, 1);
    } else if (used.start == first->start) {
        rest.start = end_of(&used);
        rest.kind = rest.size < tags + MUST_SPLIT_BYTES ? PART_DOUBT : PART_HOLE;
        replace(heap, first, last, (Part[]){used, rest}, 2);
    } else if (end_of(&used) == end_of(last) && rest.size > tags) {
        replace(heap, first, last, (Part[]){rest, used}, 2);
    } else {
        return false;
    }
    return true;
}

bool heap_place(Heap *heap, int64_t block, int64_t address, int64_t size)
{
    const Part *part = heap_part_at(heap, address);
    if (part == NULL || part->kind == PART_USED)
        return false;
    const Part *best = heap_best_hole(heap, size);
    int64_t limit = best != NULL ? size_at_most(heap, best) : INT64_MAX;
    Part used = {PART_USED, address, size, .block = block};
    if (part->kind == PART_DOUBT) {
        const Part *above = heap_neighbour(heap, part, 1);
        return take_from(heap, part, is(above, PART_HOLE) ? above : part, used, limit);
    }
    const Part *below = heap_neighbour(heap, part, -1);
    return take_from(heap, part, part, used, limit) ||
           (is(below, PART_DOUBT) && take_from(heap, below, part, used, limit));
}

Features heap_release(Heap *heap, int64_t block)
{
    const Part *first = PART(heap, 0);
    while (first->kind != PART_USED || first->block != block)
        first++;
    const Part *last = is(heap_neighbour(heap, first, 1), PART_DOUBT) ? first + 1 : first;
    const Part *below = heap_neighbour(heap, first, -1);
    const Part *above = heap_neighbour(heap, last, 1);
    bool left = is(below, PART_HOLE);
    bool right = is(above, PART_HOLE);
    Check merge = left && right ? CHECK_COALESCE_BOTH
                  : left        ? CHECK_COALESCE_LEFT
                  : right       ? CHECK_COALESCE_RIGHT
                                : CHECK_NO_COALESCE;
    Features features = FEATURE(merge);
    /* A doubtful remainder that was split off is one more free neighbour. */
    if (is(below, PART_DOUBT) || last != first)
        features |= FEATURE(last != first ? CHECK_COALESCE_RIGHT : CHECK_COALESCE_LEFT) | FEATURE(CHECK_COALESCE_BOTH);
    first -= left;
    last += right;
    for (const Part *part = first; part <= last; part++)
        features |= part->split_off ? FEATURE(CHECK_SPLIT) : 0;

    /* An allocator may look for further neighbours after a merge. */
    features |= heap_neighbour(heap, first, -1) == NULL ? FEATURE(CHECK_FENCE_START) : 0;
    features |= heap_neighbour(heap, last, 1) == NULL ? FEATURE(CHECK_FENCE_END) : 0;
    replace(heap, first, last, &(Part){PART_HOLE, first->start, end_of(last) - first->start, .recycled = true}, 1);
    return features;
}
