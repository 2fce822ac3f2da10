/* Owns the measures. One that fails keeps a default, and the scenarios then show why it failed. */
#include "layout.h"

#include "operations.h"

enum {
    USUAL_TAGS = 32,
    LARGEST_TAGS = 256,
    /* The first chunk may hold the heads of the 65 lists. */
    LARGEST_TABLE = 8192,
    PRIMING_BYTES = 16000,
    ROW_FIRST = 64,
    ROW_LENGTH = SIZE_PERIOD + 3,
    PROBE_REQUEST = 1000
};

Growth growth_of(const HgStep *step)
{
    Growth growth = {0};
    for (const HgEvent *event = step->events; event < step->events + step->event_count; event++) {
        bool plausible = event->b >= (int64_t)HG_BREAK_BASE && event->b <= (int64_t)(HG_BREAK_BASE + HG_BREAK_SPAN) &&
                         event->a >= -(int64_t)HG_BREAK_SPAN && event->a <= (int64_t)HG_BREAK_SPAN;
        if (event->kind != HG_EVENT_SBRK || !plausible)
            continue;
        if (growth.size == 0)
            growth.start = event->b;
        growth.size += event->a;
    }
    return growth;
}

int64_t layout_size_of(const Layout *layout, int64_t request)
{
    return MAX(request + layout->extra[request % SIZE_PERIOD], layout->smallest);
}

int64_t layout_request_for(const Layout *layout, int64_t size)
{
    /* Not a multiple of 8, whose rounding is open to two readings; not below 9, which is a check of its own. */
    int64_t request = MAX(size - layout->tags - 4, 12);
    while (request > 12 && layout_size_of(layout, request) > size)
        request--;
    return request;
}

HgScript *layout_new_script(const Layout *layout)
{
    HgScript *script = hg_script_new();
    script->break_offset = layout->needs_margin ? PAGE_BYTES : 0;
    if (layout->needs_priming) {
        hg_add(script, OP_MALLOC, 0, PRIMING_BYTES);
        hg_add(script, OP_FREE, 0);
    }
    return script;
}

/* Within the break's span, so that sums and differences of addresses cannot overflow. */
static int64_t address_at(const HgTrace *trace, size_t step)
{
    return CLAMP(trace->steps[step].value[VALUE_ADDRESS], 0, (int64_t)(HG_BREAK_BASE + HG_BREAK_SPAN));
}

static void add_malloc(HgScript *script, int64_t request)
{
    hg_add(script, OP_MALLOC, (int64_t)script->count + 1, request);
}

static HgTrace *observe_row(HgRule *rule, const Layout *layout)
{
    g_autoptr(HgScript) script = layout_new_script(layout);
    for (int64_t i = 0; i < ROW_LENGTH; i++)
        add_malloc(script, ROW_FIRST + i);
    return hg_observe(rule, script);
}

static bool row_keeps_growing(const HgTrace *row)
{
    return row->ending != NULL || growth_of(&row->steps[row->count - 1]).size != 0;
}

/* Returns the trace of a row of blocks, under the workarounds that it turned out to need. */
static HgTrace *find_workarounds(HgRule *rule, Layout *layout)
{
    g_autoptr(HgTrace) row = observe_row(rule, layout);
    if (row->ending != NULL && !row->hung) {
        layout->needs_margin = true;
        g_autoptr(HgTrace) retried = observe_row(rule, layout);
        layout->needs_margin = retried->done > row->done;
        if (layout->needs_margin) {
            hg_trace_free(row);
            row = g_steal_pointer(&retried);
        }
    }
    if (row->ending == NULL && row_keeps_growing(row) && growth_of(&row->steps[0]).size < PRIMING_BYTES) {
        layout->needs_priming = true;
        g_autoptr(HgTrace) primed = observe_row(rule, layout);
        layout->needs_priming = !row_keeps_growing(primed);
        if (layout->needs_priming)
            return g_steal_pointer(&primed);
    }
    return g_steal_pointer(&row);
}

/* Neighbours lie the size of the lower one apart. The first block is left out: the code that takes
 * a chunk may give out the other end than the code that splits a listed object. */
static void measure_sizes(Layout *layout, const HgTrace *row)
{
    size_t first = row->count - ROW_LENGTH + 1;
    bool descending = address_at(row, first + 1) < address_at(row, first);
    int64_t extra[SIZE_PERIOD];
    int64_t least = LARGEST_TAGS;
    for (size_t i = 1; i <= SIZE_PERIOD; i++) {
        int64_t request = ROW_FIRST + 1 + (int64_t)i;
        int64_t size = address_at(row, descending ? first + i - 1 : first + i + 1) - address_at(row, first + i);
        if (size - request < 8 || size - request > LARGEST_TAGS)
            return;
        extra[request % SIZE_PERIOD] = size - request;
        least = MIN(least, size - request);
    }
    memcpy(layout->extra, extra, sizeof extra);
    layout->tags = least / 8 * 8;
    layout->descending = descending;
}

static void measure_smallest(HgRule *rule, Layout *layout)
{
    g_autoptr(HgScript) script = layout_new_script(layout);
    size_t tiny = script->count + 2;
    add_malloc(script, 100);
    add_malloc(script, 100);
    add_malloc(script, 1);
    add_malloc(script, 100);
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    int64_t size = address_at(trace, layout->descending ? tiny - 1 : tiny + 1) - address_at(trace, tiny);
    layout->smallest = size > layout->tags && size <= layout->tags + ROW_FIRST ? size : layout->tags + 16;
}

typedef struct {
    HgRule *rule;
    const Layout *layout;
    const HgScript *opening; /* its last step takes an object from the chunk */
    int64_t lowest;          /* address, when the chunk was fullest */
} ChunkProbe;

static bool chunk_holds(ChunkProbe *probe, int64_t capacity)
{
    const Layout *layout = probe->layout;
    g_autoptr(HgScript) script = hg_script_copy(probe->opening);
    add_malloc(script, layout_request_for(layout, capacity - layout_size_of(layout, PROBE_REQUEST)));
    g_autoptr(HgTrace) trace = hg_observe(probe->rule, script);
    size_t last = trace->count - 1;
    if (!trace->steps[last].started || growth_of(&trace->steps[last]).size != 0)
        return false;
    if (address_at(trace, last) != 0)
        probe->lowest = MIN(address_at(trace, last - 1), address_at(trace, last));
    return true;
}

/* The capacity, if it is from `low` to `high`; else 0. Most allocators confirm the guess in two runs. */
static int64_t find_capacity(ChunkProbe *probe, int64_t low, int64_t high, int64_t guess)
{
    int64_t holds = low - 8;
    int64_t too_large = high + 16;
    for (int64_t tried = CLAMP(guess, low, high); holds + 8 < too_large;) {
        bool held = chunk_holds(probe, tried);
        *(held ? &holds : &too_large) = tried;
        tried = tried == guess && held ? guess + 8 : holds + (too_large - holds) / 16 * 8;
    }
    if (holds < low || holds > high)
        return 0;
    /* An allocator that rounds to more than 8 was asked for less than that. */
    int64_t taken = layout_size_of(probe->layout, PROBE_REQUEST);
    return taken + layout_size_of(probe->layout, layout_request_for(probe->layout, holds - taken));
}

/* Leaves `shape` alone if the chunk, which step `grows` of the opening takes, cannot be measured. */
static void measure_chunk(ChunkProbe probe, size_t grows, int64_t most_lost, ChunkShape *shape)
{
    g_autoptr(HgTrace) trace = hg_observe(probe.rule, probe.opening);
    Growth chunk = growth_of(&trace->steps[grows]);
    if (trace->ending != NULL || chunk.size < 2 * (int64_t)PROBE_REQUEST + most_lost || chunk.size % 8 != 0)
        return;
    probe.lowest = address_at(trace, trace->count - 1);
    int64_t guess = chunk.size - (shape->size - shape->capacity);
    int64_t capacity = find_capacity(&probe, chunk.size - most_lost, chunk.size, guess);
    int64_t head = probe.lowest - chunk.start;
    if (capacity != 0 && head > 0 && head + capacity <= chunk.size + probe.layout->tags)
        *shape = (ChunkShape){chunk.size, head, capacity};
}

static void measure_chunks(HgRule *rule, Layout *layout, const HgTrace *row)
{
    Growth chunk = growth_of(&row->steps[0]);
    int64_t fences = CLAMP(chunk.size - layout_size_of(layout, ROW_FIRST), 0, layout->tags);
    int64_t head = address_at(row, 0) - chunk.start;
    head = layout->descending || head <= 0 || head > LARGEST_TABLE ? layout->tags : head;
    layout->first = (ChunkShape){chunk.size, head, chunk.size - fences};

    g_autoptr(HgScript) first = layout_new_script(layout);
    add_malloc(first, PROBE_REQUEST);
    measure_chunk((ChunkProbe){rule, layout, first, 0}, 0, LARGEST_TABLE, &layout->first);

    layout->later = layout->first;
    g_autoptr(HgScript) later = layout_new_script(layout);
    add_malloc(later, layout_request_for(layout, layout->first.capacity - PROBE_REQUEST / 2));
    hg_add(later, OP_FOREIGN_SBRK, PAGE_BYTES, 1);
    add_malloc(later, PROBE_REQUEST);
    measure_chunk((ChunkProbe){rule, layout, later, 0}, later->count - 1, 4 * layout->tags, &layout->later);
}

void *layout_measure(HgRule *rule)
{
    Layout *layout = g_new0(Layout, 1);
    layout->tags = USUAL_TAGS;
    for (int64_t i = 0; i < SIZE_PERIOD; i++)
        layout->extra[i] = (8 - i % 8) % 8 + USUAL_TAGS;
    layout->smallest = USUAL_TAGS + 16;
    layout->first = layout->later = (ChunkShape){CHUNK_BYTES, USUAL_TAGS, CHUNK_BYTES - USUAL_TAGS};

    g_autoptr(HgTrace) row = find_workarounds(rule, layout);
    layout->allocates = row->done > 0 && address_at(row, 0) != 0;
    if (!layout->allocates)
        return layout;
    measure_sizes(layout, row);
    measure_smallest(rule, layout);
    measure_chunks(rule, layout, row);
    return layout;
}
