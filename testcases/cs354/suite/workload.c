/* Owns the long scripts of random requests and frees. */
#include "scenes.h"

typedef struct {
    int operations;
    int32_t least;
    int32_t most;      /* bytes in a request */
    int64_t live_room; /* requests stop while their objects take this much */
    bool coarse;       /* sizes differ by enough to be split, so that no remainder is too small */
    int large_percent;
    int gap_percent;
    int other_percent; /* calloc and realloc */
} Workload;

/* Each leaves some features out, so that a fault in one does not hide the rest. */
static const Workload workloads[WORKLOAD_KINDS] = {
    {250, 9, 500, 9000, .coarse = true},
    {250, 300, 1400, 10000, .coarse = true},
    {300, 9, 260, 9000, .coarse = false},
    {300, 9, 3000, 90000, .large_percent = 3},
    {300, 1, 2000, 60000, .large_percent = 3, .gap_percent = 6},
    {200, 1, 900, 30000, .large_percent = 2, .other_percent = 30},
};

typedef struct {
    const Layout *layout;
    const Workload *workload;
    GRand *random;
    HgScript *script;
    GArray *live; /* of Live */
    int64_t live_bytes;
    int64_t next_block;
    int64_t last_freed; /* its request */
} Generator;

typedef struct {
    int64_t block;
    int64_t request;
} Live;

static bool chance(Generator *generator, int percent)
{
    return g_rand_int_range(generator->random, 0, 100) < percent;
}

static int64_t choose_request(Generator *generator)
{
    const Workload *workload = generator->workload;
    if (chance(generator, workload->large_percent))
        return g_rand_int_range(generator->random, CHUNK_BYTES - 200, 3 * CHUNK_BYTES);
    if (generator->last_freed != 0 && chance(generator, 15))
        return generator->last_freed;
    /* Half are from the lower part of the range, where the lists are. */
    int32_t most = chance(generator, 50) ? workload->most : workload->least + (workload->most - workload->least) / 4;
    int64_t request = g_rand_int_range(generator->random, workload->least, most + 1);
    int64_t unit = generator->layout->tags + MUST_SPLIT_BYTES;
    return workload->coarse ? layout_request_for(generator->layout, (request / unit + 1) * unit) : request;
}

static Live take_any_live(Generator *generator)
{
    guint index = (guint)g_rand_int_range(generator->random, 0, (gint32)generator->live->len);
    Live live = g_array_index(generator->live, Live, index);
    g_array_remove_index_fast(generator->live, index);
    generator->live_bytes -= layout_size_of(generator->layout, live.request);
    return live;
}

static void add_request(Generator *generator)
{
    Live live = {generator->next_block++, choose_request(generator)};
    if (!chance(generator, generator->workload->other_percent)) {
        hg_add(generator->script, OP_MALLOC, live.block, live.request);
    } else if (generator->live->len == 0 || chance(generator, 30)) {
        hg_add(generator->script, OP_CALLOC, live.block, 1, live.request);
    } else {
        live.block = take_any_live(generator).block;
        hg_add(generator->script, OP_REALLOC, live.block, live.request);
    }
    g_array_append_val(generator->live, live);
    generator->live_bytes += layout_size_of(generator->layout, live.request);
}

static void add_free(Generator *generator)
{
    Live live = take_any_live(generator);
    hg_add(generator->script, OP_FREE, live.block);
    generator->last_freed = live.request;
}

static HgScript *generate(const Layout *layout, const Workload *workload, guint32 seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(Live));
    Generator generator = {layout, workload, random, layout_new_script(layout), live, .next_block = 2};
    hg_add(generator.script, OP_MALLOC, 1, 20);
    int gaps = 0;
    for (int i = 0; i < workload->operations; i++) {
        /* The heap fills and empties in waves, so that lists get long and merges run far. */
        int free_percent = i / 50 % 2 == 0 ? 25 : 60;
        if (gaps < MOST_FOREIGN_CALLS && chance(&generator, workload->gap_percent))
            hg_add(generator.script, OP_FOREIGN_SBRK, INT64_C(16) * g_rand_int_range(random, 1, 9), ++gaps % 2);
        else if (live->len > 0 && (generator.live_bytes > workload->live_room || chance(&generator, free_percent)))
            add_free(&generator);
        else
            add_request(&generator);
    }
    /* Memory that was lost on the way shows when all of it is asked for again. */
    while (live->len > 0)
        add_free(&generator);
    hg_add(generator.script, OP_MALLOC, generator.next_block, MAX(12000, workload->live_room));
    return generator.script;
}

HgScript *workload_new(const Layout *layout, size_t kind, guint32 seed)
{
    return generate(layout, &workloads[kind], seed);
}

/* With seeds of their own, so that no instructor's seed can miss what these find. The plain ones
 * are short, because the kit shrinks a plain scenario in preference to any other. */
void scenes_mixed_workload(Scenes *scenes)
{
    static const Workload brief = {24, 100, 900, 9000, .coarse = true};
    for (guint32 i = 0; i < 3; i++)
        g_ptr_array_add(scenes->scripts[TIER_PLAIN], generate(scenes->layout, &brief, i));
    for (guint32 i = 0; i < WORKLOAD_KINDS; i++)
        g_ptr_array_add(scenes->scripts[TIER_COMBINED], workload_new(scenes->layout, i, 354 + i));
}

void scenes_tour(Scenes *scenes)
{
    int64_t row[4];
    scene_begin(scenes, TIER_PLAIN);
    scene_take_row(scenes, SIZES(200, 304, 1000, 400), row);
    scene_free(scenes, row[0]);
    scene_free(scenes, scene_take(scenes, 192));
    scene_free(scenes, row[2]);
    scene_free(scenes, row[1]);
    hg_add(scenes->script, OP_REALLOC, row[3], 600);
    hg_add(scenes->script, OP_CALLOC, scenes->next_block++, 10, 10);
    scene_malloc(scenes, 16000);
    scene_gap(scenes, 64, 0);
    scene_free(scenes, scene_malloc(scenes, 40000));
}
