#include "heap/layout.h"

#include "heap/memory.h"

enum {
    SIZES_PER_SCRIPT = 13,
    SIZES = LAYOUT_SCRIPTS * SIZES_PER_SCRIPT,
    LARGE_SIZES = 100, /* all sizes but the first few are above any smallest block */
    SMALL_SIZES = 32,
    LARGEST_GRAIN = 64,
    LARGEST_OVERHEAD = 192,
    USUAL_OVERHEAD = 32
};

static int64_t size_at(int index)
{
    return index < SMALL_SIZES ? index + 1 : LARGE_SIZES + index;
}

HgScript *layout_script(int index)
{
    HgScript *script = lab_script();
    for (int i = 0; i < SIZES_PER_SCRIPT; i++)
        hg_add(script, HEAP_MALLOC, i, size_at(i * LAYOUT_SCRIPTS + index));
    hg_add(script, HEAP_MALLOC, SIZES_PER_SCRIPT, 1);
    return script;
}

static int64_t growth_in(const HgStep *step)
{
    Memory memory = memory_new();
    memory_follow(&memory, step);
    int64_t growth = memory.fresh.end - memory.fresh.start;
    memory_clear(&memory);
    return growth;
}

static bool grows_by_need(const HgScript *script, const HgTrace *trace, size_t step)
{
    int64_t beyond = growth_in(&trace->steps[step]) - script->ops[step].arg[1];
    return beyond >= 0 && beyond <= LARGEST_OVERHEAD;
}

/* Where the heap grows by chunks, what is left of one may join the last block, or serve a later request. */
static bool follows_on(const HgScript *script, const HgTrace *trace, size_t step)
{
    const HgOp *op = &script->ops[step];
    if (op->code != HEAP_MALLOC || op->thread != 0 || op->arg[1] < 1 || op->arg[1] >= LARGE_SIZES + SIZES)
        return false;
    return step == 0 || op[-1].code == HEAP_INIT || growth_in(&trace->steps[step]) == 0 ||
           (grows_by_need(script, trace, step - 1) && grows_by_need(script, trace, step));
}

int64_t layout_spacing(const HgScript *script, const HgTrace *trace, size_t step)
{
    size_t first = script->ops[0].code == HEAP_INIT;
    if (step < first || step + 1 >= trace->done)
        return 0;
    for (size_t i = first; i <= step + 1; i++) {
        if (!follows_on(script, trace, i))
            return 0;
    }
    int64_t address = trace->steps[step].value[HEAP_RESULT];
    int64_t next = trace->steps[step + 1].value[HEAP_RESULT];
    return address > 0 && next > 0 && address < HIGHEST_ADDRESS && next < HIGHEST_ADDRESS ? next - address : 0;
}

int64_t layout_span(const Layout *layout, int64_t bytes)
{
    int64_t rounded = (bytes + layout->phase + layout->grain - 1) / layout->grain * layout->grain;
    return MAX(layout->least, rounded + layout->overhead - layout->phase);
}

static int64_t least_rest_with(int64_t overhead)
{
    if (lab.says.split.when == SPLIT_NEVER)
        return HIGHEST_ADDRESS;
    return MAX(MAX(overhead + MAX(lab.says.split.least_remainder, 0), lab.says.least_block), 1);
}

int64_t layout_least_rest(const Layout *layout)
{
    return least_rest_with(MAX(layout->overhead, description_overhead(&lab.says)));
}

int64_t layout_least_allowed_rest(const Layout *layout)
{
    int64_t stated = description_overhead(&lab.says);
    return least_rest_with(stated >= 0 ? MIN(layout->overhead, stated) : layout->overhead);
}

bool layout_is_exact(const Layout *layout)
{
    return layout->is_regular && lab.says.header != NUMBER_OPEN &&
           (lab.says.split.when == SPLIT_NEVER || lab.says.split.least_remainder != NUMBER_OPEN);
}

static bool explains(Layout *layout, const int64_t *spans)
{
    layout->least = 0;
    if (spans[0] > layout_span(layout, size_at(0)))
        layout->least = spans[0];
    for (int i = 0; i < SIZES; i++) {
        if (spans[i] != 0 && spans[i] != layout_span(layout, size_at(i)))
            return false;
    }
    return true;
}

static bool find_formula(Layout *layout, const int64_t *spans)
{
    layout->overhead = G_MAXINT64;
    for (int i = 0; i < SIZES; i++) {
        if (spans[i] != 0)
            layout->overhead = MIN(layout->overhead, spans[i] - size_at(i));
    }
    if (layout->overhead < 0 || layout->overhead > LARGEST_OVERHEAD)
        return false;
    for (layout->grain = 1; layout->grain <= LARGEST_GRAIN; layout->grain *= 2) {
        for (layout->phase = 0; layout->phase < layout->grain; layout->phase++) {
            if (explains(layout, spans))
                return true;
        }
    }
    return false;
}

static int64_t first_heap_of(const HgScript *script, const HgTrace *trace)
{
    Memory memory = memory_new();
    for (size_t step = 0; step < trace->done && (step == 0 || script->ops[step - 1].code == HEAP_INIT); step++)
        memory_follow(&memory, &trace->steps[step]);
    int64_t bytes = memory_bytes(&memory);
    memory_clear(&memory);
    return bytes;
}

Layout layout_measure(HgRule *rule)
{
    int64_t spans[SIZES] = {0};
    Layout layout = {0};
    bool has_ended = false;
    for (int index = 0; index < (lab.says.header != NUMBER_OPEN ? LAYOUT_SCRIPTS : 1) && !has_ended; index++) {
        g_autoptr(HgScript) script = layout_script(index);
        g_autoptr(HgTrace) trace = hg_observe(rule, script);
        size_t first = script->count - SIZES_PER_SCRIPT - 1;
        for (int i = 0; i < SIZES_PER_SCRIPT; i++)
            spans[i * LAYOUT_SCRIPTS + index] = layout_spacing(script, trace, first + (size_t)i);
        layout.first_heap = first_heap_of(script, trace);
        has_ended = trace->ending != NULL;
    }
    layout.descends = spans[0] < 0;
    layout.is_regular = lab.says.header != NUMBER_OPEN && !has_ended && find_formula(&layout, spans);
    if (!layout.is_regular)
        layout = (Layout){false, layout.descends, USUAL_OVERHEAD, MAX(lab.says.align, 16), 0, 0, layout.first_heap};
    return layout;
}
