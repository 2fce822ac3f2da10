/* Makes long runs of mixed calls. */
#include "model.h"
#include "operations.h"
#include "screen.h"

enum {
    MOST_LIVE = 30,
    REMEMBERED_SIZES = 8
};

typedef struct {
    GRand *random;
    const Survey *survey;
    Workload workload;
    int64_t live[MOST_LIVE];
    int64_t sizes[MOST_LIVE];
    int live_count;
    int64_t made;
    int64_t freed_sizes[REMEMBERED_SIZES];
} Generator;

static int between(Generator *generator, int low, int high)
{
    return g_rand_int_range(generator->random, low, high + 1);
}

static bool chance(Generator *generator, int percent)
{
    return between(generator, 1, 100) <= percent;
}

/* A size that just fits a freed block, or just splits it, or just does not. */
static int64_t draw_edge(Generator *generator)
{
    const Layout *layout = &generator->survey->known.layout;
    int64_t size = layout_round(layout, generator->freed_sizes[between(generator, 0, REMEMBERED_SIZES - 1)]);
    size -= chance(generator, 50) ? layout->metadata + SMALLEST_REMAINDER : 0;
    return size + between(generator, -2, 2);
}

static int64_t draw_size(Generator *generator)
{
    int64_t edge = chance(generator, 25) ? draw_edge(generator) : 0;
    if (edge > 0)
        return edge;
    if (chance(generator, generator->workload.percent_mapped))
        return between(generator, 240000, 600000);
    if (chance(generator, generator->workload.percent_medium))
        return between(generator, 1000, 1000 * between(generator, 2, 100));
    return between(generator, 1, chance(generator, 85) ? 300 : 2000);
}

static void add_request(Generator *generator, HgScript *script)
{
    int64_t size = draw_size(generator), block = generator->made++;
    if (chance(generator, 15)) {
        int64_t count = between(generator, 1, 4);
        hg_add(script, OP_CALLOC, block, count, (size + count - 1) / count);
    } else {
        hg_add(script, generator->workload.with_realloc && chance(generator, 5) ? OP_REALLOC_NULL : OP_MALLOC, block,
               size);
    }
    generator->sizes[generator->live_count] = size;
    generator->live[generator->live_count++] = block;
}

static void add_call(Generator *generator, HgScript *script, int percent_freed)
{
    if (generator->live_count == 0) {
        add_request(generator, script);
        return;
    }
    /* The newest block is often the top one, where most slips are. */
    int index = chance(generator, 20) ? generator->live_count - 1 : between(generator, 0, generator->live_count - 1);
    if (generator->workload.with_realloc && chance(generator, 30)) {
        int64_t nearby = generator->sizes[index] + between(generator, -40, 120);
        generator->sizes[index] = nearby > 0 && chance(generator, 30) ? nearby : draw_size(generator);
        hg_add(script, OP_REALLOC, generator->live[index], generator->sizes[index]);
    } else if (generator->live_count == MOST_LIVE || chance(generator, percent_freed)) {
        hg_add(script, OP_FREE, generator->live[index]);
        generator->freed_sizes[between(generator, 0, REMEMBERED_SIZES - 1)] = generator->sizes[index];
        generator->live_count--;
        generator->live[index] = generator->live[generator->live_count];
        generator->sizes[index] = generator->sizes[generator->live_count];
    } else {
        add_request(generator, script);
    }
}

static HgScript *make_run(HgRule *rule, Workload workload, uint32_t seed, int calls)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    Generator generator = {.random = random, .survey = survey_of(rule), .workload = workload};
    HgScript *script = hg_script_of(rule, "%s", generator.survey->prefix);
    /* The heap fills and drains in turn. */
    for (int call = 0; call < calls; call++)
        add_call(&generator, script, call % 150 < 100 ? 40 : 70);
    return script;
}

void try_long_runs(HgRule *rule, Workload workload)
{
    const Knowledge known = survey_for_long_runs(survey_of(rule));
    CheckSet used = CHECKS_FROM(CHECK_MALLOC, CHECK_LIST) | ONLY(CHECK_CALLOC) | ONLY(CHECK_CALLOC_ZEROES) |
                    (workload.with_realloc ? ONLY(CHECK_REALLOC_NULL) | CHECKS_REALLOC : 0) |
                    (workload.percent_mapped > 0 ? ONLY(CHECK_MMAP) | ONLY(CHECK_MMAP_THRESHOLD) : 0);
    CheckSet obstacles = (known.breaking & used) | (known.failing & ONLY(CHECK_MALLOC));
    if (obstacles != 0) {
        hg_skip(rule, "It needs a heap that stays sound: see the check %s.",
                check_id(known.layout.part, (Check)__builtin_ctzll(obstacles)));
        return;
    }
    /* A young heap grows at its top, and an old one only churns: both are needed. Large blocks take longer to check. */
    int longest = workload.percent_medium > 0 ? 400 : 1500;
    g_autoptr(GPtrArray) runs = g_ptr_array_new();
    for (uint32_t round = 0; round < 12; round++)
        g_ptr_array_add(runs, make_run(rule, workload, round, round < 8 ? 40 : 150));
    g_ptr_array_add(runs, make_run(rule, workload, 12, longest));
    for (int round = 0; round < 5; round++)
        g_ptr_array_add(runs,
                        make_run(rule, workload, (uint32_t)hg_random(rule, 0, UINT32_MAX), round < 4 ? 60 : longest));

    g_autofree bool *clean = screen_scripts(rule, &known, runs);
    for (guint i = 0; i < runs->len; i++) {
        if (clean[i])
            hg_script_free(runs->pdata[i]);
        else
            hg_try_generated(rule, runs->pdata[i]);
    }
}
