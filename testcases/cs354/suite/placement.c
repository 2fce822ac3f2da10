/* Owns the review of where a request went, how large its object is, and what it asked of sbrk. */
#include "walk.h"

#include <inttypes.h>

enum {
    /* While realloc moves a block, it has two parts. */
    MOVING_BLOCK = -1,
    MOST_NAMES = 3
};

static int64_t size_wanted(const Walk *walk)
{
    return layout_size_of(walk->layout, op_request(walk->op));
}

static int64_t round_up(int64_t number, int64_t unit)
{
    return (number + unit - 1) / unit * unit;
}

static bool is_first_growth(const Walk *walk, Growth growth)
{
    return walk->chunks->len == 1 && g_array_index(walk->chunks, Growth, 0).size == growth.size;
}

static Features features_of_growth(const Walk *walk, Growth growth)
{
    const Layout *layout = walk->layout;
    int64_t size = size_wanted(walk);
    Features features = size + 2 * layout->tags > CHUNK_BYTES ? FEATURE(CHECK_LARGE_REQUEST) : 0;
    if (is_first_growth(walk, growth)) {
        /* A chunk that is taken at initialisation comes just before the request's own. */
        return features | (size > layout->first.capacity ? FEATURE(CHECK_JOIN_CHUNKS) : 0);
    }
    bool after_gap = g_array_index(walk->chunks, Growth, walk->chunks->len - 1).start == growth.start;
    return features | FEATURE(CHECK_CHUNK_SIZE) | FEATURE(after_gap ? CHECK_FOREIGN_SBRK : CHECK_JOIN_CHUNKS);
}

void placement_expect(Walk *walk, Growth growth, Part *passed_over)
{
    /* Many allocators have a path of their own for such a size, even when a free object would fit. */
    walk->history |= size_wanted(walk) > CHUNK_BYTES ? FEATURE(CHECK_LARGE_REQUEST) : 0;
    const Part *best = walk->heap != NULL ? heap_best_hole(walk->heap, size_wanted(walk)) : NULL;
    if (growth.size != 0 && best != NULL) {
        *passed_over = *best;
    } else if (growth.size != 0) {
        walk->history |= features_of_growth(walk, growth);
        if (walk->heap != NULL)
            heap_grow(walk->heap, growth);
    }
    if (walk->heap != NULL)
        walk->history |= heap_features_of_request(walk->heap, size_wanted(walk));
}

/* What the first call takes before its first full chunk may be the list table. */
static int64_t table_bytes(const HgStep *step)
{
    int64_t table = 0;
    for (const HgEvent *event = step->events; event < step->events + step->event_count; event++) {
        if (event->kind == HG_EVENT_SBRK && event->a >= CHUNK_BYTES)
            return table;
        if (event->kind == HG_EVENT_SBRK && event->a > 0 && table + event->a <= CHUNK_BYTES / 2)
            table += event->a;
    }
    return 0;
}

void placement_review_growth(Walk *walk, Growth growth)
{
    if (growth.size <= 0)
        return;
    int64_t size = size_wanted(walk);
    int64_t fences = 2 * walk->layout->tags;
    bool first = is_first_growth(walk, growth);
    int64_t taken = growth.size - (first ? table_bytes(walk->step) : 0);
    int64_t chunks = round_up(size + fences, CHUNK_BYTES) / CHUNK_BYTES;
    /* The first chunk may be taken at initialisation, before the request is looked at. */
    int64_t most = (chunks + (first && size > walk->layout->first.capacity)) * (CHUNK_BYTES + fences);
    if (taken <= most && (taken >= CHUNK_BYTES || chunks > 1))
        return;

    Finding *finding = walk_find(walk, FINDING_PLAIN, chunks > 1 ? CHECK_LARGE_REQUEST : CHECK_CHUNK_SIZE,
                                 "A request for %" PRId64 " bytes took too %s from sbrk.", op_request(walk->op),
                                 taken > most ? "much" : "little");
    if (finding == NULL)
        return;
    finding->expected = chunks > 1 ? g_strdup_printf("at most %" PRId64 " bytes", most)
                                   : g_strdup_printf("%d bytes, or up to %" PRId64 " more for tags and fence posts",
                                                     CHUNK_BYTES, fences);
    finding->actual = g_strdup_printf("%" PRId64 " bytes", taken);
}

/* Such as "the free object of 256 bytes at heap+96 (where b and c were)". */
static char *describe_hole(const Walk *walk, const Part *hole)
{
    GString *text = g_string_new(NULL);
    g_string_printf(text, "the free object of %" PRId64 " bytes at heap+%" PRId64, hole->size,
                    hole->start - walk->origin);
    const char *names[MOST_NAMES + 1];
    size_t count = 0;
    for (guint i = 0; i < walk->blocks->len && count <= MOST_NAMES; i++) {
        const Block *block = BLOCK(walk, i);
        if (!block->live && block->address >= hole->start && block->address < hole->start + hole->size)
            names[count++] = hg_block_name(i);
    }
    if (count == 0 || count > MOST_NAMES)
        return g_string_free(text, FALSE);
    for (size_t i = 0; i < count; i++)
        g_string_append_printf(text, "%s%s", i == 0 ? " (where " : i + 1 == count ? " and " : ", ", names[i]);
    g_string_append(text, count == 1 ? " was)" : " were)");
    return g_string_free(text, FALSE);
}

static char *describe_place(const Walk *walk, Growth growth, const Part *passed_over)
{
    if (passed_over->size != 0)
        return g_strdup_printf("new memory, after asking sbrk for %" PRId64 " bytes", growth.size);
    int64_t address = walk->step->value[VALUE_ADDRESS];
    int64_t offset = address - walk->origin;
    const Part *part = heap_part_at(walk->heap, address);
    if (part == NULL)
        return g_strdup_printf("heap+%" PRId64 ", where a header or a fence post belongs", offset);
    if (part->kind != PART_HOLE)
        return g_strdup_printf("heap+%" PRId64 ", within the object of block %s", offset,
                               hg_block_name(part[part->kind == PART_DOUBT ? -1 : 0].block));
    g_autofree char *hole = describe_hole(walk, part);
    if (address == part->start)
        return g_strdup_printf("the start of %s", hole);
    return g_strdup_printf("heap+%" PRId64 ", %" PRId64 " bytes into %s", offset, address - part->start, hole);
}

static void find_misplaced(Walk *walk, Growth growth, const Part *passed_over)
{
    int64_t size = size_wanted(walk);
    int64_t address = walk->step->value[VALUE_ADDRESS];
    const Part *best = heap_best_hole(walk->heap, size);
    const Part *chosen = heap_part_at(walk->heap, address);
    bool wrong_hole = best != NULL && (passed_over->size != 0 || (chosen != NULL && chosen->size > best->size));
    Check likeliest = !wrong_hole                     ? CHECK_MIXED_WORKLOAD
                      : best->size < LARGE_LIST_BYTES ? CHECK_BEST_FIT
                                                      : CHECK_LARGE_LIST;
    Finding *finding =
        walk_find(walk, FINDING_MISPLACED, likeliest,
                  "Block %s needs an object of %" PRId64 " bytes, with your %" PRId64 " bytes of header and footer. %s",
                  hg_block_name(walk->op->arg[0]), size, walk->layout->tags,
                  best == NULL ? "No free object is that large."
                  : wrong_hole ? "It did not get the smallest free object that fits."
                               : "It did not go to an end of the smallest free object that fits.");
    finding->suspects = walk->history;
    finding->actual = describe_place(walk, growth, passed_over);
    finding->actual_part = (Part){PART_USED, address, size, .block = walk->op->arg[0]};
    finding->before = heap_copy(walk->heap);
    if (best == NULL) {
        finding->expected = g_strdup_printf("%s memory from sbrk", growth.size != 0 ? "more" : "new");
        return;
    }
    g_autofree char *hole = describe_hole(walk, best);
    bool whole = best->size - size <= walk->layout->tags;
    finding->expected = g_strdup_printf("%s of %s", whole ? "all" : "either end", hole);
    finding->expected_part = finding->actual_part;
    finding->expected_part.size = whole ? best->size : size;
    finding->expected_part.start = best->start + (walk->layout->descending && !whole ? best->size - size : 0);
}

/* The model follows the measured sizes. Where a block touches the next, the script itself shows its size. */
static void review_size(Walk *walk, const Part *part, int64_t request)
{
    const Layout *layout = walk->layout;
    int64_t least_extra = layout->extra[0];
    for (size_t i = 0; i < SIZE_PERIOD; i++)
        least_extra = MIN(least_extra, layout->extra[i]);
    bool raised = part->size > request + layout->extra[request % SIZE_PERIOD];
    bool right = raised ? part->size <= 16 + layout->extra[0] : part->size - request - least_extra <= 8;
    if (part->size != layout_size_of(layout, request) || (right && part->size % 8 == 0))
        return;
    Finding *finding = walk_find(walk, FINDING_PLAIN, raised ? CHECK_SMALL_REQUEST : CHECK_ALLOCATE,
                                 "The object of block %s has the wrong size for a request of %" PRId64 " bytes.",
                                 hg_block_name(part->block), request);
    if (finding == NULL)
        return;
    int64_t data = MAX(round_up(request, 8), raised ? 16 : 0);
    finding->expected = g_strdup_printf("%" PRId64 " bytes: %" PRId64 " of data and your %" PRId64 " of tags",
                                        data + layout->tags, data, layout->tags);
    finding->actual = g_strdup_printf("%" PRId64 " bytes, going by the address of the next block", part->size);
}

static void review_sizes_around(Walk *walk, const Part *part)
{
    const Part *below = heap_neighbour(walk->heap, part, -1);
    const Part *above = heap_neighbour(walk->heap, part, 1);
    if (below != NULL && below->kind == PART_USED)
        review_size(walk, below, BLOCK(walk, below->block)->request);
    if (above != NULL && above->kind == PART_USED)
        review_size(walk, part, op_request(walk->op));
}

/* The starter's realloc allocates and then frees. Any other way is allowed too, but cannot be followed. */
static void follow_realloc(Walk *walk, const Part *passed_over)
{
    int64_t address = walk->step->value[VALUE_ADDRESS];
    if (passed_over->size != 0 || !heap_place(walk->heap, MOVING_BLOCK, address, size_wanted(walk))) {
        walk_stop_following(walk);
        return;
    }
    walk->history |= heap_release(walk->heap, walk->op->arg[0]);
    ((Part *)heap_part_at(walk->heap, address))->block = walk->op->arg[0];
}

void placement_review(Walk *walk, Growth growth, const Part *passed_over)
{
    int64_t address = walk->step->value[VALUE_ADDRESS];
    if (walk->heap == NULL)
        return;
    if (walk->op->code == OP_REALLOC) {
        follow_realloc(walk, passed_over);
    } else if (passed_over->size == 0 && heap_place(walk->heap, walk->op->arg[0], address, size_wanted(walk))) {
        review_sizes_around(walk, heap_part_at(walk->heap, address));
    } else {
        find_misplaced(walk, growth, passed_over);
        walk_stop_following(walk);
    }
}
