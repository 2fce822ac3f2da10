/* Lists the outcomes of malloc, free and realloc in parts 2 and 3. */
#include "heap.h"
#include "operations.h"

enum {
    /* A remainder this far above the threshold is left unsplit by no mere miscounting. */
    AMPLE_REMAINDER = 512
};

Heap *heap_new(int64_t first_address)
{
    Heap *heap = g_new0(Heap, 1);
    heap->blocks = g_array_new(FALSE, FALSE, sizeof(Block));
    heap->next_address = first_address;
    return heap;
}

static Heap *heap_copy(const Heap *heap)
{
    Heap *copy = g_memdup2(heap, sizeof *heap);
    copy->blocks = g_array_copy(heap->blocks);
    return copy;
}

Heap *heap_unchanged(const Heap *heap)
{
    Heap *copy = heap_copy(heap);
    *copy = (Heap){.blocks = copy->blocks, .next_address = heap->next_address};
    return copy;
}

void heap_free(Heap *heap)
{
    if (heap != NULL)
        g_array_unref(heap->blocks);
    g_free(heap);
}

static void free_element(void *heap)
{
    heap_free(heap);
}

GPtrArray *heaps_new(void)
{
    return g_ptr_array_new_with_free_func(free_element);
}

static int count_of(const Heap *heap)
{
    return (int)heap->blocks->len;
}

bool heap_equal(const Heap *one, const Heap *other)
{
    bool equal = count_of(one) == count_of(other) && one->next_address == other->next_address;
    for (int i = 0; equal && i < count_of(one); i++) {
        const Block *a = BLOCK(one, i), *b = BLOCK(other, i);
        equal = a->address == b->address && a->size == b->size && a->is_free == b->is_free;
    }
    return equal;
}

int heap_find(const Heap *heap, int64_t address)
{
    for (int i = 0; i < count_of(heap); i++) {
        if (BLOCK(heap, i)->address == address)
            return i;
    }
    return -1;
}

bool heap_is_free(const Heap *heap, int index)
{
    return index >= 0 && index < count_of(heap) && BLOCK(heap, index)->is_free;
}

const Block *heap_first_fit(const Heap *heap, int64_t size)
{
    for (int i = 0; i < count_of(heap); i++) {
        if (BLOCK(heap, i)->is_free && BLOCK(heap, i)->size >= size)
            return BLOCK(heap, i);
    }
    return NULL;
}

void heap_figures(const Heap *heap, const Layout *layout, int64_t *figures)
{
    figures[FIGURE_FREE_BLOCKS] = figures[FIGURE_FREE_BYTES] = figures[FIGURE_BYTES] = 0;
    for (int i = 0; i < count_of(heap); i++) {
        const Block *block = BLOCK(heap, i);
        figures[FIGURE_FREE_BLOCKS] += block->is_free;
        figures[FIGURE_FREE_BYTES] += block->is_free ? block->size : 0;
        figures[FIGURE_BYTES] += block->size;
    }
    figures[FIGURE_BLOCKS] = count_of(heap);
    figures[FIGURE_METADATA_BYTES] = count_of(heap) * layout->metadata;
    figures[FIGURE_METADATA_SIZE] = layout->metadata;
}

typedef struct {
    CheckSet checks; /* none: the handout allows it */
    const char *text;
} Lapse;

static const Lapse allowed = {0, NULL};

static Lapse lapse_if(bool wrong, Check check, const char *text)
{
    return wrong ? (Lapse){ONLY(check), text} : allowed;
}

/* Adds a copy of the heap to the outcomes for the caller to change, or returns NULL if the call rules it out. */
static Heap *branch(const Heap *heap, const Call *call, int64_t result, Lapse lapse, GPtrArray *outcomes)
{
    if ((call->result != 0 && result != call->result) || (lapse.checks != 0 && !call->with_lapses))
        return NULL;
    Heap *outcome = heap_copy(heap);
    outcome->result = result;
    outcome->lapses |= lapse.checks;
    outcome->lapse = outcome->lapse != NULL ? outcome->lapse : lapse.text;
    g_ptr_array_add(outcomes, outcome);
    return outcome;
}

static void cut(Heap *heap, const Call *call, int index, int64_t lower_size, bool lower_is_free)
{
    Block *lower = BLOCK(heap, index);
    int64_t metadata = call->layout->metadata;
    Block upper = {lower->address + lower_size + metadata, lower->size - lower_size - metadata, !lower_is_free};
    *lower = (Block){lower->address, lower_size, lower_is_free};
    g_array_insert_val(heap->blocks, (guint)index + 1, upper);
    heap->deeds |= DID_SPLIT;
}

static void absorb_above(Heap *heap, const Call *call, int index)
{
    BLOCK(heap, index)->size += call->layout->metadata + BLOCK(heap, index + 1)->size;
    g_array_remove_index(heap->blocks, (guint)index + 1);
    heap->deeds |= DID_MERGE;
}

static void enlarge_top(Heap *heap, const Call *call, int64_t size)
{
    Block *top = BLOCK(heap, count_of(heap) - 1);
    *top = (Block){top->address, size, false};
    heap->next_address = top->address + size + call->layout->metadata;
    heap->deeds |= DID_ENLARGE;
}

static Lapse lapse_of_splitting(const Call *call, int64_t remainder)
{
    if (call->layout->part == 2)
        return (Lapse){ONLY(CHECK_WHOLE_BLOCKS), "splits a block, which part 2 must not do"};
    return lapse_if(remainder < SMALLEST_REMAINDER, CHECK_SPLIT_THRESHOLD,
                    "splits a block although less than 128 bytes are left beside the new metadata");
}

static void take_block(const Heap *heap, const Call *call, int index, int64_t size, GPtrArray *outcomes)
{
    const Block *block = BLOCK(heap, index);
    int64_t remainder = block->size - size - call->layout->metadata;
    Lapse unsplit = lapse_if(call->layout->part == 3 && remainder >= SMALLEST_REMAINDER, CHECK_SPLIT,
                             "takes a free block whole although 128 bytes or more could be split off");
    if (unsplit.checks != 0 && remainder < AMPLE_REMAINDER)
        unsplit.checks |= ONLY(CHECK_SPLIT_THRESHOLD);
    Heap *outcome = branch(heap, call, block->address, unsplit, outcomes);
    if (outcome != NULL) {
        BLOCK(outcome, index)->is_free = false;
        outcome->deeds |= DID_REUSE;
    }
    if (remainder >= 0) {
        Lapse lapse = lapse_of_splitting(call, remainder);
        if ((outcome = branch(heap, call, block->address, lapse, outcomes)) != NULL)
            cut(outcome, call, index, size, false);
        if ((outcome = branch(heap, call, block->address + block->size - size, lapse, outcomes)) != NULL)
            cut(outcome, call, index, remainder, true);
        /* Only after a missed merge: the remainder may join a free block above it. */
        if (heap_is_free(heap, index + 1) && (outcome = branch(heap, call, block->address, lapse, outcomes)) != NULL) {
            cut(outcome, call, index, size, false);
            absorb_above(outcome, call, index + 1);
        }
    }
    Lapse shrunk = {ONLY(CHECK_WHOLE_BLOCKS), "lowers the size of the block that it reuses, so the rest is lost"};
    if (block->size > size && (outcome = branch(heap, call, block->address, shrunk, outcomes)) != NULL)
        *BLOCK(outcome, index) = (Block){block->address, size, false};
}

static Lapse lapse_of_growing(const Heap *heap, int64_t size)
{
    const Block *fit = heap_first_fit(heap, size);
    if (fit == NULL)
        return allowed;
    bool is_exact = heap_first_fit(heap, size + 1) == NULL;
    return (Lapse){ONLY(is_exact ? CHECK_EXACT_FIT : CHECK_REUSE),
                   "takes new memory although a free block is large enough"};
}

static void take_space(const Heap *heap, const Call *call, int64_t size, GPtrArray *outcomes)
{
    for (int i = 0; i < count_of(heap); i++) {
        if (BLOCK(heap, i)->is_free && BLOCK(heap, i)->size >= call->request)
            take_block(heap, call, i, size, outcomes);
    }

    int part = call->layout->part, top = count_of(heap) - 1;
    bool has_wilderness = heap_is_free(heap, top) && BLOCK(heap, top)->size < size;
    Lapse growing = lapse_of_growing(heap, size);
    Lapse enlarging = lapse_if(part == 2, CHECK_WHOLE_BLOCKS, "enlarges a free block, which part 2 must not do");
    Lapse appending = lapse_if(part == 3 && has_wilderness, CHECK_WILDERNESS,
                               "adds a block although the top block is free and could be enlarged");
    Heap *outcome = NULL;
    if (has_wilderness)
        outcome = branch(heap, call, BLOCK(heap, top)->address, growing.checks != 0 ? growing : enlarging, outcomes);
    if (outcome != NULL)
        enlarge_top(outcome, call, size);
    outcome = branch(heap, call, heap->next_address, growing.checks != 0 ? growing : appending, outcomes);
    if (outcome != NULL) {
        g_array_append_vals(outcome->blocks, &(Block){heap->next_address, size, false}, 1);
        outcome->next_address += size + call->layout->metadata;
    }
}

static Lapse lapse_of_merging(const Heap *heap, const Call *call, int index, bool below, bool above)
{
    bool free_below = heap_is_free(heap, index - 1), free_above = heap_is_free(heap, index + 1);
    if (call->layout->part == 2)
        return lapse_if(below || above, CHECK_WHOLE_BLOCKS, "merges blocks, which part 2 must not do");
    CheckSet both = free_below && free_above ? ONLY(CHECK_MERGE_BOTH) : 0;
    if (free_below && !below && free_above && !above)
        return (Lapse){CHECKS_MERGE, "merges the freed block with neither of its free neighbours"};
    if (free_below && !below)
        return (Lapse){ONLY(CHECK_MERGE_BELOW) | both, "does not merge the freed block with the free block below it"};
    if (free_above && !above)
        return (Lapse){ONLY(CHECK_MERGE_ABOVE) | both, "does not merge the freed block with the free block above it"};
    return allowed;
}

static void release(Heap *heap, const Call *call, int index, bool below, bool above)
{
    BLOCK(heap, index)->is_free = true;
    if (above)
        absorb_above(heap, call, index);
    if (below)
        absorb_above(heap, call, index - 1);
}

static void give_back(const Heap *heap, const Call *call, int index, GPtrArray *outcomes)
{
    Call any = {.layout = call->layout, .with_lapses = call->with_lapses};
    for (int below = 0; below <= heap_is_free(heap, index - 1); below++) {
        for (int above = 0; above <= heap_is_free(heap, index + 1); above++) {
            Heap *outcome =
                branch(heap, &any, heap->result, lapse_of_merging(heap, call, index, below, above), outcomes);
            if (outcome == NULL)
                continue;
            release(outcome, call, index, below, above);
            int top = count_of(outcome) - 1;
            Lapse lowering = {ONLY(CHECK_FREE), "lowers the break, but a freed block must stay on the heap"};
            if (index - below == top && (outcome = branch(outcome, &any, heap->result, lowering, outcomes)) != NULL) {
                outcome->next_address = BLOCK(outcome, top)->address;
                g_array_remove_index(outcome->blocks, (guint)top);
            }
        }
    }
}

static void move_block(const Heap *heap, const Call *call, int index, int64_t size, GPtrArray *outcomes)
{
    g_autoptr(GPtrArray) taken = heaps_new();
    take_space(heap, call, size, taken);
    for (guint i = 0; i < taken->len; i++) {
        const Heap *moved = taken->pdata[i];
        give_back(moved, call, heap_find(moved, BLOCK(heap, index)->address), outcomes);
        Lapse leaking = {ONLY(CHECK_REALLOC_SPACE), "moves the data but does not free the old block"};
        branch(moved, call, moved->result, leaking, outcomes);
    }

    g_autoptr(GPtrArray) released = heaps_new();
    give_back(heap, call, index, released);
    for (guint i = 0; i < released->len; i++)
        take_space(released->pdata[i], call, size, outcomes);
}

/* The block at `index` already spans the free neighbours that it took over, if any. */
static void resize_span(const Heap *span, const Call *call, int index, int64_t size, bool took_above,
                        GPtrArray *outcomes)
{
    const Block *block = BLOCK(span, index);
    if (block->size >= call->request)
        branch(span, call, block->address, allowed, outcomes);

    Heap *outcome = NULL;
    if (block->size < size && index == count_of(span) - 1 &&
        (outcome = branch(span, call, block->address, allowed, outcomes)) != NULL)
        enlarge_top(outcome, call, size);

    int64_t remainder = block->size - size - call->layout->metadata;
    if (remainder < 0)
        return;
    /* With a free block above, a right split is the outcome of taking that block too. */
    Lapse lapse = took_above ? allowed : lapse_of_splitting(call, remainder);
    if (lapse.checks == 0 && heap_is_free(span, index + 1))
        lapse = (Lapse){ONLY(CHECK_MERGE_ABOVE), "leaves the part that it splits off beside another free block"};
    if ((outcome = branch(span, call, block->address, lapse, outcomes)) != NULL)
        cut(outcome, call, index, size, false);
}

static void resize_block(const Heap *heap, const Call *call, int index, int64_t size, GPtrArray *outcomes)
{
    for (int below = 0; below <= heap_is_free(heap, index - 1); below++) {
        for (int above = 0; above <= heap_is_free(heap, index + 1); above++) {
            g_autoptr(GPtrArray) spans = heaps_new();
            Lapse lapse = call->layout->part == 2 ? lapse_of_merging(heap, call, index, below, above) : allowed;
            Heap *span = branch(heap, call, BLOCK(heap, index - below)->address, lapse, spans);
            if (span == NULL)
                continue;
            release(span, call, index, below, above);
            BLOCK(span, index - below)->is_free = false;
            resize_span(span, call, index - below, size, above, outcomes);
        }
    }
    Lapse shrunk = {ONLY(CHECK_WHOLE_BLOCKS) | ONLY(CHECK_REALLOC_FITS),
                    "lowers the block's size, so the rest is lost"};
    const Block *block = BLOCK(heap, index);
    Heap *outcome = block->size > size ? branch(heap, call, block->address, shrunk, outcomes) : NULL;
    if (outcome != NULL)
        BLOCK(outcome, index)->size = size;
}

void heap_after_malloc(const Heap *heap, const Call *call, GPtrArray *outcomes)
{
    g_autoptr(Heap) before = heap_unchanged(heap);
    take_space(before, call, layout_round(call->layout, call->request), outcomes);
}

void heap_after_free(const Heap *heap, const Call *call, int index, GPtrArray *outcomes)
{
    g_autoptr(Heap) before = heap_unchanged(heap);
    give_back(before, call, index, outcomes);
}

void heap_after_realloc(const Heap *heap, const Call *call, int index, GPtrArray *outcomes)
{
    g_autoptr(Heap) before = heap_unchanged(heap);
    int64_t size = layout_round(call->layout, call->request);
    guint first = outcomes->len;
    resize_block(before, call, index, size, outcomes);
    move_block(before, call, index, size, outcomes);

    for (guint i = outcomes->len; size <= BLOCK(heap, index)->size && i > first; i--) {
        Heap *outcome = outcomes->pdata[i - 1];
        if (outcome->next_address <= heap->next_address)
            continue;
        outcome->lapses |= ONLY(CHECK_REALLOC_FITS);
        outcome->lapse = "takes new memory although the block is large enough";
        if (!call->with_lapses)
            g_ptr_array_remove_index(outcomes, i - 1);
    }
}
