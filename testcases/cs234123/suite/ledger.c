/* Says which statistics are wrong, and after what kind of call they first went wrong. */
#include "ledger.h"

static int64_t seen_figure(const Walk *walk, Figure figure)
{
    return walk->step->value[VALUE_FIGURES + figure];
}

/* A total that is the product of two other statistics is not wrong a second time when one of them is. */
static bool metadata_follows_count(const Walk *walk)
{
    int64_t product;
    return seen_figure(walk, FIGURE_BLOCKS) > 0 && seen_figure(walk, FIGURE_METADATA_SIZE) > 0 &&
           !__builtin_mul_overflow(seen_figure(walk, FIGURE_BLOCKS), seen_figure(walk, FIGURE_METADATA_SIZE),
                                   &product) &&
           product == seen_figure(walk, FIGURE_METADATA_BYTES);
}

unsigned ledger_mismatches(const Walk *walk, const Heap *heap)
{
    int64_t right[FIGURE_COUNT];
    heap_figures(heap, &walk->known->layout, right);
    unsigned wrong = 0;
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        int64_t seen = seen_figure(walk, figure);
        wrong |= seen != right[figure] && seen != FIGURE_SKIPPED ? 1U << figure : 0U;
    }
    return metadata_follows_count(walk) ? wrong & ~(1U << FIGURE_METADATA_BYTES) : wrong;
}

static void append_figure(GString *text, Figure figure, int64_t value)
{
    g_string_append_printf(text, "%s%s()", text->len > 0 ? ", " : "", figure_name(figure));
    if (value == FIGURE_UNDEFINED)
        g_string_append(text, " is not defined");
    else
        g_string_append_printf(text, " = %" PRIu64, (uint64_t)value);
}

void ledger_compare(const Walk *walk, Finding *finding, const Heap *heap, unsigned figures)
{
    if (figures == 0)
        return;
    int64_t right[FIGURE_COUNT];
    heap_figures(heap, &walk->known->layout, right);
    GString *expected = g_string_new(NULL), *actual = g_string_new(NULL);
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        if (figures >> figure & 1) {
            append_figure(expected, figure, right[figure]);
            append_figure(actual, figure, seen_figure(walk, figure));
        }
    }
    finding->expected = g_string_free(expected, FALSE);
    finding->actual = g_string_free(actual, FALSE);
}

/* The check for a miscount at this step; CHECK_COUNT for a plain step. */
static Check ledger_of(const Walk *walk, const Heap *outcome)
{
    uint32_t code = walk->op->code;
    if (walk->refusal != CHECK_COUNT && walk->result == 0)
        return code == OP_REALLOC ? CHECK_REALLOC_FAILURE : walk->refusal;
    if (code == OP_FREE_AGAIN || code == OP_FREE_NULL)
        return code == OP_FREE_AGAIN ? CHECK_SECOND_FREE : CHECK_FREE_NULL;
    if (code == OP_REALLOC || code == OP_REALLOC_NULL)
        return CHECK_STATISTICS_REALLOC;
    if (code == OP_STATISTICS && outcome->blocks->len == 0)
        return CHECK_STATISTICS_EMPTY;
    if (outcome->deeds & (DID_SPLIT | DID_MERGE | DID_ENLARGE) && walk->part == 2)
        return CHECK_WHOLE_BLOCKS;
    if (outcome->deeds & (DID_SPLIT | DID_MERGE))
        return outcome->deeds & DID_SPLIT ? CHECK_STATISTICS_SPLIT : CHECK_STATISTICS_MERGE;
    if (outcome->deeds & DID_ENLARGE)
        return CHECK_STATISTICS_WILDERNESS;
    return code == OP_CALLOC ? CHECK_CALLOC : CHECK_COUNT;
}

/* A realloc that splits, merges or fails may share the slip of a malloc or free that does. */
static CheckSet ledgers_of_step(const Walk *walk, const Heap *outcome)
{
    return (outcome->deeds & DID_SPLIT ? ONLY(CHECK_STATISTICS_SPLIT) : 0) |
           (outcome->deeds & DID_MERGE ? ONLY(CHECK_STATISTICS_MERGE) : 0) |
           (outcome->deeds & DID_ENLARGE ? ONLY(CHECK_STATISTICS_WILDERNESS) : 0) |
           (walk->refusal != CHECK_COUNT ? ONLY(walk->refusal) : 0);
}

bool ledger_is_plain(const Walk *walk, const Heap *outcome)
{
    return walk->exact.ledger == CHECK_COUNT && ledger_of(walk, outcome) == CHECK_COUNT;
}

static Finding *find_miscount(Walk *walk, Check ledger, const char *text)
{
    Finding *finding = walk_find(walk, FOUND_MISCOUNT, ONLY(ledger), "%s", text);
    finding->ledger = ledger;
    return finding;
}

void ledger_report_growth(Walk *walk, int64_t expected, int64_t actual)
{
    Finding *finding = find_miscount(walk, CHECK_HEAP_GROWTH, "raises the break by the wrong amount");
    finding->expected = g_strdup_printf("%" PRId64 " bytes, for the block and its metadata", expected);
    finding->actual = g_strdup_printf("%" PRId64 " bytes", actual);
    walk->exact.distrusted |= BREAK_BIT;
    walk->exact.reported |= BREAK_BIT;
}

static const char *hint_for_figure(const Walk *walk, const Heap *heap, Figure figure)
{
    int64_t right[FIGURE_COUNT], seen = seen_figure(walk, figure);
    heap_figures(heap, &walk->known->layout, right);
    if ((figure == FIGURE_BLOCKS && seen == right[figure] - right[FIGURE_FREE_BLOCKS]) ||
        (figure == FIGURE_BYTES && seen == right[figure] - right[FIGURE_FREE_BYTES]))
        return "Do free blocks count as allocated?";
    if ((figure == FIGURE_BYTES && seen == right[figure] + right[FIGURE_METADATA_BYTES]) ||
        (figure == FIGURE_FREE_BYTES &&
         seen == right[figure] + right[FIGURE_FREE_BLOCKS] * right[FIGURE_METADATA_SIZE]))
        return "Does the metadata belong in this sum?";
    return NULL;
}

static void report_each_figure(Walk *walk, const Heap *heap, unsigned figures)
{
    for (Figure figure = 0; figure < FIGURE_COUNT; figure++) {
        if (!(figures >> figure & 1))
            continue;
        g_autofree char *text = g_strdup_printf("leaves %s() wrong", figure_name(figure));
        Finding *finding = find_miscount(walk, (Check)(FIRST_ACCOUNTING_CHECK + figure), text);
        ledger_compare(walk, finding, heap, 1U << figure);
        finding->hint = hint_for_figure(walk, heap, figure);
        finding->expected_blocks = g_array_copy(heap->blocks);
    }
}

/* Rounding shows only in the sizes of blocks, and the layout already allows for it. */
static void review_rounding(Walk *walk, const Heap *outcome)
{
    int64_t size = layout_round(&walk->known->layout, walk->request);
    if (walk->part != 2 || walk->result == 0 || walk->op->code != OP_MALLOC || outcome->deeds != 0 ||
        size == walk->request)
        return;
    Finding *finding =
        walk_find(walk, FOUND_LAPSE, ONLY(CHECK_WHOLE_BLOCKS), "rounds the size up, which part 2 must not do");
    finding->expected = g_strdup_printf("a block of %" PRId64 " bytes", walk->request);
    finding->actual = g_strdup_printf("a block of %" PRId64 " bytes", size);
}

void ledger_review(Walk *walk, const GPtrArray *outcomes)
{
    Exact *exact = &walk->exact;
    const Heap *nearest = NULL;
    unsigned wrong = 0, any_wrong = 0;
    for (guint i = 0; i < outcomes->len; i++) {
        unsigned mismatches = ledger_mismatches(walk, outcomes->pdata[i]);
        any_wrong |= mismatches;
        if (nearest == NULL || __builtin_popcount(mismatches) < __builtin_popcount(wrong)) {
            nearest = outcomes->pdata[i];
            wrong = mismatches;
        }
    }
    if (nearest == NULL)
        return;
    review_rounding(walk, nearest);

    Check ledger = ledger_of(walk, nearest);
    unsigned fresh = wrong & ~exact->distrusted;
    if (ledger_is_plain(walk, nearest)) {
        report_each_figure(walk, nearest, wrong & ~exact->reported);
        exact->reported |= wrong;
    } else if (fresh != 0) {
        Finding *finding =
            find_miscount(walk, ledger != CHECK_COUNT ? ledger : exact->ledger,
                          walk->op->code == OP_STATISTICS ? "gives wrong figures" : "leaves the statistics wrong");
        finding->suspects |= exact->ledgers | ledgers_of_step(walk, nearest);
        ledger_compare(walk, finding, nearest, fresh);
        finding->expected_blocks = g_array_copy(nearest->blocks);
    }
    if (fresh != 0) {
        exact->distrusted |= any_wrong;
        walk->in_aftermath = true;
    }
    if (ledger != CHECK_COUNT) {
        exact->ledger = ledger;
        exact->ledgers |= (ONLY(ledger) | ledgers_of_step(walk, nearest)) &
                          CHECKS_FROM(CHECK_STATISTICS_SPLIT, CHECK_STATISTICS_REALLOC);
    }
}
