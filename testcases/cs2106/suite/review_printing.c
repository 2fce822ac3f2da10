/* Reviews the statistics and the wording. Both are compared with what the student's
 * code itself printed or did, so a fault of the allocator costs nothing here. */
#include "operations.h"
#include "walk.h"

#include <string.h>

static const Kind figure_kinds[FIGURE_KINDS] = {
    [FIGURE_SPACE] = KIND_HOLES,      [FIGURE_OCCUPIED_COUNT] = KIND_OCCUPIED, [FIGURE_OCCUPIED_SIZE] = KIND_OCCUPIED,
    [FIGURE_HOLE_COUNT] = KIND_HOLES, [FIGURE_HOLE_SIZE] = KIND_HOLES,         [FIGURE_FREE_COUNT] = KIND_HOLES,
    [FIGURE_FREE_SIZE] = KIND_HOLES,  [FIGURE_FRAGMENTATION] = KIND_WASTE,
};

/* After a fault elsewhere, two values of a figure are fair. `first` follows the handout, and `last` follows what the
 * code did. */
static Statistics fair_figures(const Walk *walk)
{
    Statistics fair = {0};
    const GArray *parts = walk->lost ? walk->meta.parts : walk->heap->parts;
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = PART(parts, i);
        fair.first[part->used ? FIGURE_OCCUPIED_COUNT : FIGURE_HOLE_COUNT]++;
        fair.first[part->used ? FIGURE_OCCUPIED_SIZE : FIGURE_HOLE_SIZE] += part->size;
    }
    fair.first[FIGURE_FREE_COUNT] = fair.first[FIGURE_HOLE_COUNT];
    fair.first[FIGURE_FREE_SIZE] = fair.first[FIGURE_HOLE_SIZE];
    memcpy(fair.last, fair.first, sizeof fair.last);

    fair.first[FIGURE_SPACE] = parts_bytes(walk->heap->parts);
    fair.last[FIGURE_SPACE] = walk->meta.total_size;
    for (guint number = 0; number < walk->blocks->len; number++) {
        const Block *block = BLOCK(walk, number);
        if (block->live) {
            fair.first[FIGURE_FRAGMENTATION] += heap_need(walk->heap, block->request) - block->request;
            fair.last[FIGURE_FRAGMENTATION] += block->held - block->request;
        }
    }
    return fair;
}

static bool is_right(const Statistics *printed, const Statistics *fair, Figure figure)
{
    if (printed->last[figure] == NOT_PRINTED)
        return figure == FIGURE_SPACE; /* a given line, so its loss is a matter of wording */
    return printed->first[figure] == fair->first[figure] || printed->last[figure] == fair->first[figure] ||
           printed->last[figure] == fair->last[figure];
}

void review_statistics(Walk *walk)
{
    Statistics printed = statistics_read(walk->policy, walk->call_output);
    Statistics fair = fair_figures(walk);
    bool agrees = true;
    for (Figure figure = 0; figure < FIGURE_KINDS; figure++) {
        if (!figure_applies(walk->policy, figure) || is_right(&printed, &fair, figure))
            continue;
        agrees = agrees && figure == FIGURE_FRAGMENTATION;
        /* Right code that keeps running totals would disagree with broken lists. */
        if (walk->lost)
            continue;
        Finding *finding = walk_find(walk, figure_kinds[figure], "printHeapStatistic gives a wrong figure");
        finding->expected = figure_write(figure, fair.first[figure]);
        finding->actual = printed.last[figure] == NOT_PRINTED ? g_strdup("(no such line)")
                                                              : figure_write(figure, printed.last[figure]);
        finding->actual_parts = g_array_copy(walk->heap->parts);
    }
    walk->review.counted |= !walk->lost || (agrees && walk->meta.parts->len > 0);
}

static bool worded_as(Walk *walk, const char *function, const char *expected, const char *actual)
{
    if (g_str_equal(expected, actual))
        return true;
    Finding *finding = walk_find(walk, KIND_WORDING, "%s prints text that the handout's samples do not have", function);
    finding_compare(finding, expected, actual);
    if (strlen(actual) > strlen(expected))
        finding->hint = "Is a debugging print left in? Prints under #ifdef DEBUG or on stderr cost nothing.";
    return false;
}

static bool call_is_worded_right(Walk *walk)
{
    static const char *const functions[OP_COUNT] = {
        [OP_SETUP] = "setupHeap", [OP_SETUP_LIMITED] = "setupHeap", [OP_MALLOC] = "mymalloc", [OP_FREE] = "myfree"};
    if (walk->op->code != OP_STATISTICS)
        return worded_as(walk, functions[walk->op->code], "", walk->call_output);

    /* The course's ex3 starter prints its Total Space line twice. */
    Statistics printed = statistics_read(walk->policy, walk->call_output);
    if (printed.last[FIGURE_SPACE] == NOT_PRINTED)
        printed.last[FIGURE_SPACE] = walk->meta.total_size;
    g_autofree char *twice = statistics_write(walk->policy, &printed, walk->policy == POLICY_BUDDY);
    g_autofree char *once = statistics_write(walk->policy, &printed, false);
    return g_str_equal(twice, walk->call_output) || worded_as(walk, "printHeapStatistic", once, walk->call_output);
}

void review_wording(Walk *walk)
{
    if (!call_is_worded_right(walk))
        return;
    g_autofree char *expected = meta_write(walk->policy, &walk->meta);
    worded_as(walk, "printHeapMetaInfo", expected, walk->meta_output);
}
