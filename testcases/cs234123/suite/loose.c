/* Judges the freestyle part 4. It knows no layout, so it objects only to what no choice of bins, rounding or growth
 * step could explain. */
#include "walk.h"

enum {
    PAGE = 4096,
    SMALLEST_MAPPED = 256 * 1024,
    SMALLEST_MAYBE_MAPPED = 250000,
    /* Smaller blocks may be cached or packed in slabs. */
    SMALLEST_TRACKED = 4096,
    SLACK = 1024,
    SMALLEST_WILDERNESS = 65536,
    SPARE_MAPPINGS = 2,
    /* A loop shows a leak only if it is this long. */
    FEWEST_REPEATS = 400,
    FEWEST_REPEATED_BYTES = 2000000,
    MOST_PAGES_SEARCHED = 32
};

#define RANGE(array, index) (&g_array_index(array, Range, index))

void loose_start(Walk *walk)
{
    walk->loose = (Loose){.freed = g_array_new(FALSE, FALSE, sizeof(Range)),
                          .mappings = g_array_new(FALSE, FALSE, sizeof(Range)),
                          .mapped_sizes = g_array_new(FALSE, FALSE, sizeof(int64_t))};
}

void loose_clear(Walk *walk)
{
    g_array_unref(walk->loose.freed);
    g_array_unref(walk->loose.mappings);
    g_array_unref(walk->loose.mapped_sizes);
}

static int64_t rise_of_break(const Walk *walk)
{
    return walk->step->break_after - walk->break_before;
}

static bool overlap(Range one, Range other)
{
    return one.start < other.end && other.start < one.end;
}

/* The most that a live block may hold: a bin may round it up to twice its size. */
static Range reach_of(const Held *held)
{
    return (Range){held->address, held->was_resized ? INT64_MAX : held->address + 2 * held->size + SLACK / 4};
}

/* The room between the live blocks below and above an address. */
static Range gap_around(const Walk *walk, int64_t address)
{
    const Held *below = NULL;
    Range gap = {walk->heap_start, walk->break_before};
    for (guint number = 0; number < walk->blocks->len; number++) {
        const Held *held = HELD(walk, number);
        if (held->is_live && held->address > address)
            gap.end = MIN(gap.end, held->address);
        else if (held->is_live && walk_is_on_heap(walk, held->address) &&
                 (below == NULL || held->address > below->address))
            below = held;
    }
    gap.start = below != NULL ? reach_of(below).end : gap.start;
    return gap;
}

/* The part of a gap that lies between the first and the last byte freed in it. */
static Range freed_stretch(const Walk *walk, Range gap)
{
    Range stretch = {gap.end, gap.start};
    for (guint i = 0; i < walk->loose.freed->len; i++) {
        const Range *freed = RANGE(walk->loose.freed, i);
        if (overlap(*freed, gap))
            stretch =
                (Range){MIN(stretch.start, MAX(freed->start, gap.start)), MAX(stretch.end, MIN(freed->end, gap.end))};
    }
    return stretch;
}

static void report_unused(Walk *walk, CheckSet suspects, const char *text, Range stretch)
{
    Finding *finding = walk_find(walk, FOUND_LAPSE, suspects, "%s", text);
    finding->expected = g_strdup_printf("a block in the %" PRId64 " free bytes from heap offset %" PRId64,
                                        stretch.end - stretch.start, stretch.start - walk->heap_start);
    finding->actual = walk_describe_address(walk, walk->result);
    walk->in_aftermath = true;
}

/* For a request that raised the break. */
static void review_growth(Walk *walk)
{
    for (guint i = 0; i < walk->loose.freed->len; i++) {
        Range freed = *RANGE(walk->loose.freed, i);
        Range gap = gap_around(walk, freed.end - 1);
        if (gap.start >= gap.end)
            continue;
        Range stretch = freed_stretch(walk, gap);
        int64_t room = stretch.end - stretch.start;
        bool is_same_size = gap.start <= freed.start && freed.end - freed.start == walk->request;
        if (is_same_size || room >= 2 * walk->request + SLACK) {
            report_unused(walk,
                          ONLY(CHECK_REUSE) |
                              (is_same_size ? 0 : ONLY(CHECK_SPLIT) | CHECKS_MERGE | ONLY(CHECK_REALLOC_SPACE)),
                          "raises the break although there is ample free room in a row", stretch);
            return;
        }
        if (gap.end == walk->break_before && room >= SMALLEST_WILDERNESS && walk->result >= stretch.end) {
            report_unused(walk, ONLY(CHECK_WILDERNESS) | ONLY(CHECK_REUSE),
                          "adds a block although the top of the heap is free and could be enlarged", stretch);
            return;
        }
    }
}

static void report_place(Walk *walk, const char *text, const char *expected)
{
    Finding *finding = walk_find(walk, FOUND_LAPSE, ONLY(CHECK_MMAP) | ONLY(CHECK_MMAP_THRESHOLD), "%s", text);
    finding->expected = g_strdup(expected);
    g_autofree char *place = walk_describe_address(walk, walk->result);
    finding->actual = g_strdup_printf("%s; the break rises by %" PRId64 " bytes", place, rise_of_break(walk));
}

static void review_place(Walk *walk)
{
    bool on_heap = walk_is_on_heap(walk, walk->result);
    bool was_on_heap = walk->old.is_live && walk_is_on_heap(walk, walk->old.address);
    bool was_mapped = walk->old.is_live && !was_on_heap;
    int64_t rise = rise_of_break(walk);
    if (walk->refusal != CHECK_COUNT)
        return;
    if (walk->request >= SMALLEST_MAPPED && (on_heap ? rise > 0 : rise > walk->request / 2))
        report_place(walk, "takes 256 KB or more from the break", "a block from mmap; the break stays");
    else if (walk->request < SMALLEST_MAYBE_MAPPED && !on_heap && !was_mapped)
        report_place(walk, "maps a block of less than 256 KB", "a block on the heap");
    else if (was_on_heap && walk->request <= walk->old.size && rise > 0)
        walk_find(walk, FOUND_LAPSE, ONLY(CHECK_REALLOC_FITS), "takes new memory although the block is large enough");
    else if (on_heap && rise > 0 && !walk->old.is_live && walk->request >= SMALLEST_TRACKED && !walk->loose.freed_small)
        review_growth(walk);
}

static void forget_pages(GArray *mappings, Range gone)
{
    for (guint i = mappings->len; i-- > 0;) {
        Range mapping = *RANGE(mappings, i);
        if (!overlap(mapping, gone))
            continue;
        g_array_remove_index_fast(mappings, i);
        if (mapping.start < gone.start)
            g_array_append_vals(mappings, &(Range){mapping.start, gone.start}, 1);
        if (gone.end < mapping.end)
            g_array_append_vals(mappings, &(Range){gone.end, mapping.end}, 1);
    }
}

static void track_mappings(Walk *walk)
{
    Loose *loose = &walk->loose;
    for (size_t i = 0; i < walk->step->event_count; i++) {
        const HgEvent *event = &walk->step->events[i];
        if (event->a <= 0 || event->a > INT32_MAX || event->b <= 0 || event->b > INT64_MAX / 2)
            continue;
        Range pages = {event->b, event->b + (event->a + PAGE - 1) / PAGE * PAGE};
        if (event->kind == HG_EVENT_MMAP)
            g_array_append_val(loose->mappings, pages);
        else if (event->kind == HG_EVENT_MUNMAP && event->c == 0)
            forget_pages(loose->mappings, pages);
    }
    if (walk->result == 0 || walk->request == 0 || walk_is_on_heap(walk, walk->result))
        return;
    loose->has_untracked_blocks = true;
    /* A mapped block that moved without a call of mmap went by mremap, which leaves nothing behind. */
    if (walk->old.is_live && walk->old.address != walk->result && !walk_was_granted(walk, HG_EVENT_MMAP))
        forget_pages(loose->mappings, (Range){walk->old.address - PAGE, walk->old.address + walk->old.size + PAGE});
    bool is_new_size = true;
    for (guint i = 0; i < loose->mapped_sizes->len; i++)
        is_new_size &= g_array_index(loose->mapped_sizes, int64_t, i) != walk->request;
    if (is_new_size)
        g_array_append_val(loose->mapped_sizes, walk->request);
}

/* An allocator may keep a mapping of each size for reuse, and a few more. */
static void review_mappings(Walk *walk)
{
    guint live = 0, most_live = walk->loose.most_mapped;
    for (guint number = 0; number < walk->blocks->len; number++)
        live += HELD(walk, number)->is_live && !walk_is_on_heap(walk, HELD(walk, number)->address);
    walk->loose.most_mapped = MAX(most_live, live);
    guint count = walk->loose.mappings->len;
    if (walk->op->code != OP_FREE || count <= walk->loose.most_mapped * walk->loose.mapped_sizes->len + SPARE_MAPPINGS)
        return;
    Finding *finding = walk_find(walk, FOUND_LAPSE, ONLY(CHECK_MMAP_RELEASE), "leaves freed mappings piling up");
    finding->expected = g_strdup("each freed mapping is unmapped or used again");
    finding->actual = g_strdup_printf("%u mappings remain, in whole or in part", count);
    finding->hint = "Does munmap get the address and the length that mmap got, metadata included?";
}

static void require_figure(Walk *walk, Figure figure, int64_t least, int64_t most)
{
    int64_t seen = walk->step->value[VALUE_FIGURES + figure];
    if (seen == FIGURE_SKIPPED || (seen >= least && seen <= most))
        return;
    Check check = (Check)(FIRST_ACCOUNTING_CHECK + figure);
    Finding *finding = walk_find(walk, FOUND_MISCOUNT, CHECKS_FROM(CHECK_FREE_BLOCKS, CHECK_METADATA_SIZE),
                                 "leaves %s() at a value that no layout explains", figure_name(figure));
    finding->ledger = check;
    finding->expected = g_strdup_printf("from %" PRId64 " to %" PRId64, least, most);
    finding->actual =
        seen == FIGURE_UNDEFINED ? g_strdup("it is not defined") : g_strdup_printf("%" PRIu64, (uint64_t)seen);
}

/* The student's figure where it is plausible, and else the least that it can be. */
static int64_t figure_within(const Walk *walk, Figure figure, int64_t least, int64_t most)
{
    int64_t seen = walk->step->value[VALUE_FIGURES + figure];
    return seen >= least && seen <= most ? seen : least;
}

static void review_statistics(Walk *walk)
{
    int64_t count = 0, bytes = 0, extent = walk->step->break_after - walk->heap_start;
    bool frees_below_live = false;
    for (guint number = 0; number < walk->blocks->len; number++) {
        const Held *held = HELD(walk, number);
        if (held->is_live && held->address != walk->old.address) {
            count++;
            bytes += held->size;
            frees_below_live |= walk->op->code == OP_FREE && held->address > walk->old.address;
        }
    }
    count += walk->result != 0;
    int64_t in_use = bytes + (walk->result != 0 ? walk->request : 0);
    int64_t freed = frees_below_live && walk->old.size >= SMALLEST_TRACKED ? walk->old.size : 0;
    require_figure(walk, FIGURE_FREE_BLOCKS, freed > 0, extent);
    require_figure(walk, FIGURE_FREE_BYTES, freed, extent - in_use);
    require_figure(walk, FIGURE_BLOCKS, count + figure_within(walk, FIGURE_FREE_BLOCKS, freed > 0, extent), extent);
    require_figure(walk, FIGURE_BYTES, in_use + figure_within(walk, FIGURE_FREE_BYTES, freed, extent - in_use),
                   extent - figure_within(walk, FIGURE_METADATA_BYTES, count, extent - in_use));
    require_figure(walk, FIGURE_METADATA_BYTES, count, extent - in_use);
    require_figure(walk, FIGURE_METADATA_SIZE, 1, PAGE);
}

static void review_repetition(Walk *walk)
{
    int64_t times = walk->op->arg[0], bytes = times * walk->op->arg[1];
    if (bytes < FEWEST_REPEATED_BYTES || rise_of_break(walk) <= bytes / 3) {
        /* A cache may hold some freed blocks that count as used. */
        int64_t most_used = walk->blocks->len + MAX(times, FEWEST_REPEATS) / 4;
        require_figure(walk, FIGURE_BLOCKS, 1, most_used + figure_within(walk, FIGURE_FREE_BLOCKS, 0, INT32_MAX));
        return;
    }
    Finding *finding = walk_find(walk, FOUND_LAPSE, ONLY(CHECK_REUSE), "keeps raising the break");
    finding->expected = g_strdup("the freed block is used again");
    finding->actual = g_strdup_printf("the break rises by %" PRId64 " bytes", rise_of_break(walk));
}

/* One slow search is allowed, since dlmalloc sorts freed blocks into their bins only when it next searches. */
static void review_searches(Walk *walk)
{
    const int64_t *pages = walk->step->value + VALUE_PAGES;
    int slow = 0;
    for (int search = 0; search < SEARCHES; search++)
        slow += pages[search] > MOST_PAGES_SEARCHED;
    if (slow <= 1)
        return;
    Finding *finding = walk_find(walk, FOUND_LAPSE, ONLY(CHECK_BINS), "walks through them to find the one that fits");
    finding->expected = g_strdup_printf("a search touches at most %d pages of the heap", MOST_PAGES_SEARCHED);
    finding->actual = g_strdup_printf("three searches touch %" PRId64 ", %" PRId64 " and %" PRId64 " pages", pages[0],
                                      pages[1], pages[2]);
}

static void note_freed(Walk *walk)
{
    bool is_given_up = walk->op->code == OP_FREE || (walk->op->code == OP_REALLOC && walk->result != 0);
    if (!is_given_up || !walk_is_on_heap(walk, walk->old.address))
        return;
    walk->loose.freed_small |= walk->old.size < SMALLEST_TRACKED;
    if (!walk->loose.freed_small)
        g_array_append_vals(walk->loose.freed, &(Range){walk->old.address, walk->old.address + walk->old.size}, 1);
}

void loose_review(Walk *walk)
{
    walk->history |= exact_subjects(walk);
    if (walk->op->code == OP_MALLOC_AND_FREE || walk->op->code == OP_SEARCH_AMONG) {
        walk->loose.freed_small = walk->loose.has_untracked_blocks = true;
        if (walk->result == 0)
            walk_find(walk, FOUND_BREAKAGE, 0, "fails although it must succeed");
        else if (walk->op->code == OP_SEARCH_AMONG)
            review_searches(walk);
        else
            review_repetition(walk);
        return;
    }
    if (walk->result != 0)
        review_place(walk);
    track_mappings(walk);
    review_mappings(walk);
    note_freed(walk);
    if (!walk->loose.has_untracked_blocks && walk->refusal == CHECK_COUNT)
        review_statistics(walk);
}
