/* Makes seeded scripts. */
#include "generate.h"

typedef struct {
    int64_t block;
    int64_t offset;
} LiveBlock;

typedef struct {
    HgRule *rule;
    Workload workload;
    HgScript *script;
    Heap *heap;
    GArray *live; /* of LiveBlock */
    int64_t blocks;
} Generator;

static int64_t any_hole_size(Generator *generator)
{
    const GArray *parts = generator->heap->parts;
    guint first = (guint)hg_random(generator->rule, 0, parts->len - 1);
    for (guint i = 0; i < parts->len; i++) {
        const Part *part = PART(parts, (first + i) % parts->len);
        if (!part->used)
            return part->size;
    }
    return 1;
}

static int64_t draw_size(Generator *generator)
{
    HgRule *rule = generator->rule;
    const Workload *workload = &generator->workload;
    int64_t unit = workload->odd_sizes ? 1 : 4;
    int64_t most = MAX(unit, MIN(generator->heap->size / workload->share, generator->heap->largest));
    int64_t size = hg_random(rule, 1, INT64_C(1) << hg_random(rule, level_of(unit), level_of(most)));

    if (workload->few_sizes) {
        size = most >> hg_random(rule, 0, 2);
    } else if (hg_chance(rule, 25)) {
        /* Ask for a hole's size, or just above or below it. Taking all the rest of a new heap would end the script
         * early. */
        int64_t edge = any_hole_size(generator) + unit * hg_random(rule, -1, 1);
        size = edge <= 2 * most || (workload->overfill && hg_chance(rule, 30)) ? edge : size;
    } else if (hg_chance(rule, 40)) {
        size = hg_random(rule, 1, most);
    }
    return MAX(unit, (size + unit - 1) / unit * unit);
}

static void maybe_report(Generator *generator)
{
    if (generator->workload.statistics && hg_chance(generator->rule, 50))
        hg_add(generator->script, OP_STATISTICS, 0);
}

static void add_request(Generator *generator)
{
    int64_t size = draw_size(generator);
    LiveBlock made = {generator->blocks, heap_allocate(generator->heap, size)};
    if (made.offset < 0 && !generator->workload.overfill)
        return;
    hg_add(generator->script, OP_MALLOC, generator->blocks++, size);
    if (made.offset >= 0)
        g_array_append_val(generator->live, made);
    maybe_report(generator);
}

static void add_free(Generator *generator)
{
    guint index = (guint)hg_random(generator->rule, 0, generator->live->len - 1);
    LiveBlock freed = g_array_index(generator->live, LiveBlock, index);
    g_array_remove_index_fast(generator->live, index);
    heap_release(generator->heap, freed.offset);
    hg_add(generator->script, OP_FREE, freed.block);
    maybe_report(generator);
}

void try_workload(HgRule *rule, Workload workload, const char *setup, ...)
{
    if (!hg_undecided(rule))
        return;
    va_list arguments;
    va_start(arguments, setup);
    g_autofree char *text = g_strdup_vprintf(setup, arguments);
    va_end(arguments);

    HgScript *script = script_from(rule, text);
    g_autoptr(Heap) heap = heap_new(exercise_of(rule)->policy, &script->ops[0]);
    g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(LiveBlock));
    Generator generator = {rule, workload, script, heap, live, 0};
    for (int request = 0; request < workload.requests; request++) {
        /* The first third only allocates, so that the frees leave scattered holes. */
        while (3 * request > workload.requests && live->len > 0 && hg_chance(rule, workload.free_percent))
            add_free(&generator);
        add_request(&generator);
    }
    while (workload.drain && live->len > 0)
        add_free(&generator);
    hg_try_generated(rule, script);
}
