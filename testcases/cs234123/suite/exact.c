/* Judges the blocks of parts 2 and 3. It keeps every heap that agrees with the trace so far. Addresses and the
 * break are hard evidence; the statistics choose among what is left, and are at fault if they fit nothing. */
#include "ledger.h"

enum {
    MOST_HEAPS = 32
};

void exact_start(Walk *walk)
{
    Exact *exact = &walk->exact;
    *exact = (Exact){.ledger = CHECK_COUNT, .freed_in_order = true};
    exact->distrusted = (unsigned)(walk->known->failing >> FIRST_ACCOUNTING_CHECK) & (2 * BREAK_BIT - 1);
    if (walk->known->layout.known && !walk->known->data_only) {
        exact->heaps = heaps_new();
        g_ptr_array_add(exact->heaps, heap_new(0));
    }
}

void exact_clear(Walk *walk)
{
    g_clear_pointer(&walk->exact.heaps, g_ptr_array_unref);
}

static const Heap *first_heap(const Walk *walk)
{
    return walk->exact.heaps->pdata[0];
}

static bool changes_heap(const Walk *walk)
{
    return walk->op->code == OP_FREE || (walk->request > 0 && (walk->result != 0 || !walk->step->done));
}

/* `result`: keep only those that return it, or 0 for all. */
static GPtrArray *list_outcomes(const Walk *walk, int64_t result, bool with_lapses)
{
    GPtrArray *outcomes = heaps_new();
    Call call = {&walk->known->layout, walk->request, result, with_lapses};
    for (guint i = 0; i < walk->exact.heaps->len; i++) {
        const Heap *heap = walk->exact.heaps->pdata[i];
        int index = heap_find(heap, walk->old.address);
        if (!changes_heap(walk))
            g_ptr_array_add(outcomes, heap_unchanged(heap));
        else if (walk->op->code == OP_FREE && index >= 0)
            heap_after_free(heap, &call, index, outcomes);
        else if (walk->op->code == OP_REALLOC && index >= 0)
            heap_after_realloc(heap, &call, index, outcomes);
        else if (walk->old.address == 0)
            heap_after_malloc(heap, &call, outcomes);
    }
    return outcomes;
}

static CheckSet subjects_of_deeds(unsigned deeds)
{
    CheckSet reuse = ONLY(CHECK_REUSE) | ONLY(CHECK_FIRST_FIT) | ONLY(CHECK_WHOLE_BLOCKS);
    return (deeds & DID_REUSE ? reuse | ONLY(CHECK_EXACT_FIT) | ONLY(CHECK_SPLIT_THRESHOLD) : 0) |
           (deeds & DID_SPLIT ? reuse | ONLY(CHECK_SPLIT) | ONLY(CHECK_SPLIT_THRESHOLD) | ONLY(CHECK_LIST) : 0) |
           (deeds & DID_MERGE ? CHECKS_MERGE | ONLY(CHECK_LIST) : 0) |
           (deeds & DID_ENLARGE ? ONLY(CHECK_WILDERNESS) | ONLY(CHECK_LIST) : 0);
}

CheckSet exact_subjects(const Walk *walk)
{
    if (walk->exact.heaps == NULL)
        return walk->history & ONLY(CHECK_FREE) ? subjects_of_deeds(~0U) : 0;
    g_autoptr(GPtrArray) outcomes = list_outcomes(walk, 0, false);
    unsigned deeds = 0;
    for (guint i = 0; i < outcomes->len; i++)
        deeds |= ((const Heap *)outcomes->pdata[i])->deeds;
    /* A request that is too large for the free blocks may still be given one by mistake. */
    bool passes_free_blocks = walk->request > 0 && deeds == 0 && heap_first_fit(first_heap(walk), 0) != NULL;
    return subjects_of_deeds(deeds) | (passes_free_blocks ? ONLY(CHECK_REUSE) | ONLY(CHECK_WHOLE_BLOCKS) : 0);
}

bool exact_is_unspecified(const Walk *walk)
{
    bool is_failing_realloc = walk->op->code == OP_REALLOC && walk->refusal != CHECK_COUNT && walk->result == 0;
    if (walk->exact.heaps == NULL)
        return walk->op->code == OP_FREE_AGAIN;
    for (guint i = 0; i < walk->exact.heaps->len; i++) {
        const Heap *heap = walk->exact.heaps->pdata[i];
        int index = heap_find(heap, walk->old.address);
        if (walk->op->code == OP_FREE_AGAIN && !heap_is_free(heap, index))
            return true;
        if (is_failing_realloc && (heap_is_free(heap, index - 1) || heap_is_free(heap, index + 1)))
            return true;
    }
    return false;
}

static bool break_agrees(const Walk *walk, const Heap *heap)
{
    return (walk->exact.distrusted & BREAK_BIT) || heap->next_address == 0 ||
           heap->next_address + walk->exact.break_bias == walk->step->break_after;
}

/* The checks that could be to blame for an outcome's mistakes. */
static CheckSet suspects_of(const Walk *walk, const Heap *outcome)
{
    return outcome->lapses | (walk->op->code == OP_REALLOC ? ONLY(CHECK_REALLOC_SPACE) : 0);
}

/* From the best explanation of a step to the worst. */
typedef enum {
    FIT_RIGHT,
    FIT_KNOWN_LAPSE,
    FIT_RIGHT_MISCOUNTED,
    FIT_NEW_LAPSE,
    FIT_LAPSE_MISCOUNTED,
    FIT_BUT_FOR_BREAK,
    FIT_NONE
} Fit;

static Fit fit_of(const Walk *walk, const Heap *outcome)
{
    if (!break_agrees(walk, outcome))
        return outcome->lapses == 0 ? FIT_BUT_FOR_BREAK : FIT_NONE;
    bool counted = (ledger_mismatches(walk, outcome) & ~walk->exact.distrusted) == 0;
    if (outcome->lapses == 0)
        return counted ? FIT_RIGHT : FIT_RIGHT_MISCOUNTED;
    if (!counted)
        return FIT_LAPSE_MISCOUNTED;
    return suspects_of(walk, outcome) & walk->known->failing ? FIT_KNOWN_LAPSE : FIT_NEW_LAPSE;
}

/* Leaves the best outcomes, each once. */
static Fit keep_best(const Walk *walk, GPtrArray *outcomes)
{
    Fit best = FIT_NONE;
    for (guint i = 0; i < outcomes->len; i++)
        best = MIN(best, fit_of(walk, outcomes->pdata[i]));
    for (guint i = outcomes->len; i-- > 0;) {
        bool drop = fit_of(walk, outcomes->pdata[i]) != best;
        for (guint earlier = 0; earlier < i && !drop; earlier++)
            drop = heap_equal(outcomes->pdata[earlier], outcomes->pdata[i]) &&
                   fit_of(walk, outcomes->pdata[earlier]) == best;
        if (drop)
            g_ptr_array_remove_index(outcomes, i);
    }
    return best;
}

static char *describe_result(const Walk *walk, int64_t address)
{
    const Heap *heap = first_heap(walk);
    g_autofree char *place = walk_describe_address(walk, address);
    for (guint i = 0; i < heap->blocks->len; i++) {
        const Block *block = BLOCK(heap, i);
        if (address >= block->address && address < block->address + block->size)
            return g_strdup_printf("%s, %s the %s block of %" PRId64 " bytes", place,
                                   address == block->address ? "which was" : "inside what was",
                                   block->is_free ? "free" : "used", block->size);
    }
    return g_strdup_printf("%s%s", place, address == heap->next_address ? ", a new block on top" : "");
}

/* Sets the evidence of a step that went otherwise than the plainest right outcome. `taken` may be NULL. */
static void compare_outcomes(const Walk *walk, Finding *finding, const Heap *taken)
{
    g_autoptr(GPtrArray) outcomes = list_outcomes(walk, walk->result, false);
    bool address_is_right = outcomes->len > 0;
    if (!address_is_right) {
        g_ptr_array_unref(outcomes);
        outcomes = list_outcomes(walk, 0, false);
    }
    if (outcomes->len == 0)
        return;
    const Heap *right = outcomes->pdata[0];
    finding->expected_blocks = g_array_copy(right->blocks);
    finding->actual_blocks = taken != NULL ? g_array_copy(taken->blocks) : NULL;
    if (!address_is_right) {
        finding->expected = describe_result(walk, right->result);
        finding->actual = describe_result(walk, walk->result);
    } else if (!break_agrees(walk, right)) {
        const char *format = "the break moves by %+" PRId64 " bytes";
        finding->expected = g_strdup_printf(format, right->next_address + walk->exact.break_bias - walk->break_before);
        finding->actual = g_strdup_printf(format, walk->step->break_after - walk->break_before);
    } else {
        ledger_compare(walk, finding, right, ledger_mismatches(walk, right) & ~walk->exact.distrusted);
    }
}

/* The list's order is the student's choice, but no order has the middle one of three first. */
static void review_search_order(Walk *walk)
{
    const Heap *heap = first_heap(walk);
    const Block *fitting[3];
    size_t count = 0;
    for (guint i = 0; i < heap->blocks->len; i++) {
        if (BLOCK(heap, i)->is_free && BLOCK(heap, i)->size >= walk->request && count++ < G_N_ELEMENTS(fitting))
            fitting[count - 1] = BLOCK(heap, i);
    }
    if (count != 3 || walk->result < fitting[1]->address || walk->result >= fitting[1]->address + fitting[1]->size)
        return;
    int64_t size = layout_round(&walk->known->layout, walk->request);
    if (fitting[0]->size < size || fitting[2]->size < size)
        return;
    Finding *finding = walk_find(walk, FOUND_LAPSE, ONLY(CHECK_FIRST_FIT),
                                 "takes the middle one of three free blocks that are large enough");
    finding->expected = describe_result(walk, fitting[0]->address);
    finding->actual = describe_result(walk, walk->result);
    finding->expected_blocks = g_array_copy(heap->blocks);
}

/* The first block fixes where the others lie. */
static void anchor(Walk *walk)
{
    const Layout *layout = &walk->known->layout;
    int64_t span = layout->metadata + layout_round(layout, walk->request);
    int64_t skipped = walk->step->break_after - walk->heap_start - span;
    ((Heap *)walk->exact.heaps->pdata[0])->next_address = walk->result;
    walk->exact.break_bias = walk->step->break_after - (walk->result + span);
    if (skipped < 0 || skipped > layout->metadata + ROUNDING_PERIOD)
        ledger_report_growth(walk, span, span + skipped);
}

/* Returns false if the model cannot tell where later blocks lie. */
static bool review_refusal(Walk *walk)
{
    int64_t size = layout_round(&walk->known->layout, walk->request);
    bool has_room = walk->refusal == CHECK_SBRK_FAILURE && walk->op->code != OP_REALLOC;
    for (guint i = 0; has_room && i < walk->exact.heaps->len; i++)
        has_room = heap_first_fit(walk->exact.heaps->pdata[i], size) != NULL;
    if (has_room)
        walk_find(walk, FOUND_LAPSE, ONLY(CHECK_REUSE) | ONLY(CHECK_EXACT_FIT) | CHECKS_MERGE | ONLY(CHECK_SPLIT),
                  "fails for want of new memory although a free block is large enough");
    /* Of two calls to sbrk only the second failed, and nothing says what becomes of the first. */
    bool half_granted = walk->refusal == CHECK_SBRK_FAILURE && walk_was_granted(walk, HG_EVENT_SBRK);
    walk->exact.distrusted |= half_granted ? BREAK_BIT : 0U;
    walk->exact.reported |= half_granted ? BREAK_BIT : 0U;
    return !half_granted;
}

static void report_misfit(Walk *walk, Fit fit, const Heap *outcome)
{
    if (fit == FIT_BUT_FOR_BREAK && ledger_is_plain(walk, outcome) && walk->request > 0) {
        ledger_report_growth(walk, outcome->next_address + walk->exact.break_bias - walk->break_before,
                             walk->step->break_after - walk->break_before);
    } else if (fit == FIT_BUT_FOR_BREAK) {
        compare_outcomes(walk, walk_find(walk, FOUND_BREAKAGE, 0, "moves the break by the wrong amount"), NULL);
    } else if (fit == FIT_NONE) {
        compare_outcomes(walk, walk_find(walk, FOUND_BREAKAGE, 0, "returns an address at which no block can start"),
                         NULL);
    } else if (outcome->lapses & ~walk->exact.lapses_shown) {
        walk->exact.lapses_shown |= fit == FIT_KNOWN_LAPSE ? outcome->lapses & walk->known->failing : 0;
        compare_outcomes(walk, walk_find(walk, FOUND_LAPSE, suspects_of(walk, outcome), "%s", outcome->lapse), outcome);
        walk->in_aftermath |= fit != FIT_KNOWN_LAPSE;
    }
}

static void note_order(Walk *walk, unsigned deeds)
{
    Exact *exact = &walk->exact;
    if (exact->freed_in_order && walk->op->code == OP_MALLOC && walk->result != 0)
        review_search_order(walk);
    if (walk->op->code == OP_FREE) {
        exact->freed_in_order &= walk->old.address > exact->last_freed;
        exact->last_freed = walk->old.address;
    }
    exact->freed_in_order &= deeds == 0 && walk->op->code != OP_REALLOC;
}

void exact_review(Walk *walk)
{
    Exact *exact = &walk->exact;
    walk->review.derailed |= !walk->known->layout.known;
    if (exact->heaps == NULL)
        return;
    bool keeps_track = walk->result != 0 || walk->request == 0 || review_refusal(walk);
    if (first_heap(walk)->next_address == 0 && walk->result != 0)
        anchor(walk);

    g_autoptr(GPtrArray) outcomes = list_outcomes(walk, walk->result, false);
    Fit fit = keep_best(walk, outcomes);
    if (fit != FIT_RIGHT) {
        g_ptr_array_unref(outcomes);
        outcomes = list_outcomes(walk, walk->result, true);
        fit = keep_best(walk, outcomes);
    }
    const Heap *outcome = fit != FIT_NONE ? outcomes->pdata[0] : NULL;
    unsigned deeds = 0;
    for (guint i = 0; outcome != NULL && i < outcomes->len; i++)
        deeds |= ((const Heap *)outcomes->pdata[i])->deeds;
    /* After a slip in the list, a mistake looks like a plain call where the model expected more. */
    bool is_new = fit > FIT_KNOWN_LAPSE && walk->known->breaking != 0;
    walk->history |= subjects_of_deeds(deeds) | (is_new ? exact_subjects(walk) : 0);

    report_misfit(walk, fit, outcome);
    if (walk->stopped)
        return;
    note_order(walk, deeds);
    ledger_review(walk, outcomes);
    exact_clear(walk);
    if (keeps_track && outcomes->len <= MOST_HEAPS)
        exact->heaps = g_steal_pointer(&outcomes);
}
