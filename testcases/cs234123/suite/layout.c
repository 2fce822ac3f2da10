/* Learns a student's layout. Addresses decide it; the statistics only say how the distance between two blocks
 * divides into metadata and padding, since they may be wrong. */
#include "layout.h"
#include "operations.h"

enum {
    FIRST_SIZE = 64,
    LARGEST_METADATA = 1024
};

uint64_t largest_size(void)
{
    return hg_word_size() == 32 ? UINT32_MAX : UINT64_MAX;
}

int64_t layout_round(const Layout *layout, int64_t request)
{
    return request + layout->padding[request % ROUNDING_PERIOD];
}

int64_t layout_largest_request(const Layout *layout, int64_t size)
{
    int64_t request = MAX(size, 1);
    while (request > 1 && layout_round(layout, request) > size)
        request--;
    return request;
}

static bool explains(const int64_t *overhead, int64_t metadata)
{
    bool fits = metadata > 0 && metadata <= LARGEST_METADATA;
    for (int i = 0; fits && i < ROUNDING_PERIOD; i++)
        fits = overhead[i] >= metadata && overhead[i] - metadata <= ROUNDING_PERIOD;
    return fits;
}

/* What _num_allocated_bytes leaves out of each new block, or 0 if that varies. */
static int64_t uncounted_bytes(const HgStep *steps, const int64_t *overhead)
{
    int64_t uncounted = 0;
    for (int i = 0; i < ROUNDING_PERIOD; i++) {
        uint64_t rise = (uint64_t)steps[i + 1].value[VALUE_FIGURES + FIGURE_BYTES] -
                        (uint64_t)steps[i].value[VALUE_FIGURES + FIGURE_BYTES];
        int64_t rest = (int64_t)((uint64_t)(FIRST_SIZE + i + overhead[i]) - rise);
        if (i > 0 && rest != uncounted)
            return 0;
        uncounted = rest;
    }
    return uncounted;
}

static int64_t choose_metadata(int part, const HgStep *steps, const int64_t *overhead)
{
    int64_t claimed = steps[0].value[VALUE_FIGURES + FIGURE_METADATA_SIZE];
    int64_t uncounted = uncounted_bytes(steps, overhead);
    int64_t least = overhead[0], most = overhead[0];
    for (int i = 1; i < ROUNDING_PERIOD; i++) {
        least = MIN(least, overhead[i]);
        most = MAX(most, overhead[i]);
    }
    if (part == 2 && least == most)
        return least;
    if (explains(overhead, uncounted))
        return uncounted;
    return explains(overhead, claimed) ? claimed : least;
}

Layout layout_learn(HgRule *rule, int part, const char *prefix)
{
    Layout layout = {.part = part, .metadata = 32};
    g_autoptr(HgScript) script = hg_script_of(rule, "%smalloc a %d", prefix, FIRST_SIZE);
    size_t first = script->count - 1;
    for (int i = 0; i <= ROUNDING_PERIOD; i++)
        hg_add(script, OP_MALLOC, i + 1, FIRST_SIZE + i);
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    if (trace->done < script->count)
        return layout;

    const HgStep *steps = trace->steps + first;
    int64_t overhead[ROUNDING_PERIOD];
    for (int i = 0; i < ROUNDING_PERIOD; i++) {
        uint64_t distance = (uint64_t)steps[i + 2].value[VALUE_RESULT] - (uint64_t)steps[i + 1].value[VALUE_RESULT];
        if (distance > HG_BREAK_SPAN)
            return layout;
        overhead[i] = (int64_t)distance - (FIRST_SIZE + i);
    }
    int64_t metadata = choose_metadata(part, steps, overhead);
    if (!explains(overhead, metadata))
        return layout;
    layout.known = true;
    layout.metadata = metadata;
    for (int i = 0; i < ROUNDING_PERIOD; i++)
        layout.padding[(FIRST_SIZE + i) % ROUNDING_PERIOD] = overhead[i] - metadata;
    return layout;
}
