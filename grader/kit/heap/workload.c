#include "heap/workload.h"

#include "heap/fit.h"

enum {
    STEPS = 56,
    CANDIDATES = 12,
    LARGEST_SIZE = 1200,
    MOST_LIVE = 14,
    FIRST_ADDRESS = 4096,
    PROGRAM_STEPS = 1500,
    PROGRAM_BYTES = 400 << 10
};

typedef struct {
    GRand *random;
    RuleSet calls;
    Map map;
    guint met[SITUATION_COUNT];
    int64_t names;
    int64_t largest;
} Generator;

static int64_t between(GRand *random, int64_t low, int64_t high)
{
    return g_rand_int_range(random, (gint32)low, (gint32)MAX(low, high) + 1);
}

static const Block *any_block(const Generator *generator, bool is_free)
{
    const Block *chosen = NULL;
    int64_t seen = 0;
    FOR_EACH_BLOCK (block, &generator->map) {
        if (block_is_free(block) == is_free && between(generator->random, 0, seen++) == 0)
            chosen = block;
    }
    return chosen;
}

/* Mostly a size at an edge: one that fills `room`, or just leaves or fails to leave a rest to split off. */
static int64_t size_for(const Generator *generator, int64_t room)
{
    const Layout *layout = generator->map.layout;
    int64_t rest = MIN(layout_least_rest(layout), generator->largest);
    int64_t anything = between(generator->random, 1, generator->largest / between(generator->random, 1, 8));
    int64_t fills = room - layout->overhead;
    const int64_t sizes[] = {anything, anything, fills, fills + 1, fills - rest, fills - rest + layout->grain,
                             fills / 4};
    int64_t size = sizes[between(generator->random, 0, G_N_ELEMENTS(sizes) - 1)];
    return size >= 1 && size <= 2 * generator->largest ? size : anything;
}

static bool is_crowded(const Generator *generator)
{
    int64_t live = 0;
    int64_t bytes = 0;
    FOR_EACH_BLOCK (block, &generator->map) {
        live += !block_is_free(block);
        bytes += block_is_free(block) ? 0 : block->size;
    }
    return live >= MOST_LIVE || (lab.says.memory.size != NUMBER_OPEN && bytes > lab.says.memory.size / 5);
}

static HgOp propose(const Generator *generator)
{
    const Block *used = any_block(generator, false);
    const Block *hole = any_block(generator, true);
    int64_t kind = between(generator->random, 0, 9);
    if (used != NULL && (kind < 3 || is_crowded(generator)))
        return kind == 0 ? (HgOp){HEAP_FILL_FREE, .arg = {used->name, between(generator->random, 0, 1) * 255}}
                         : (HgOp){HEAP_FREE, .arg = {used->name}};
    if (used != NULL && kind < 6 && (generator->calls & RULE_BIT(RULE_REALLOC))) {
        const Block *next = map_next(&generator->map, used);
        int64_t room = kind == 3 && hole != NULL ? hole->size : used->size + (block_is_free(next) ? next->size : 0);
        bool keeps_size = between(generator->random, 0, 9) == 0;
        return (HgOp){HEAP_REALLOC, .arg = {used->name, keeps_size ? used->asked : size_for(generator, room)}};
    }
    int64_t size = size_for(generator, hole != NULL ? hole->size : 0);
    if (kind > 7 && (generator->calls & RULE_BIT(RULE_CALLOC))) {
        int64_t count = size % 4 == 0 ? 4 : size % 3 == 0 ? 3 : 1;
        return (HgOp){HEAP_CALLOC, .arg = {generator->names, count, size / count}};
    }
    return (HgOp){HEAP_MALLOC, .arg = {generator->names, size}};
}

static guint least_met(const Generator *generator, SituationSet situations)
{
    guint least = STEPS;
    for (int i = 0; i < SITUATION_COUNT; i++) {
        if (situations >> i & 1)
            least = MIN(least, generator->met[i]);
    }
    return least;
}

/* An open map has no sizes to aim at, so the generator's own is always exact in its terms. */
static void play(Generator *generator, const HgOp *op)
{
    Map *map = &generator->map;
    const Block *old = op->code == HEAP_REALLOC ? map_named(map, op->arg[0]) : NULL;
    if (old != NULL && layout_span(map->layout, op->arg[1]) <= old->size) {
        ((Block *)old)->asked = op->arg[1];
        return;
    }
    if (op_frees(op) || old != NULL)
        map_release(map, op->arg[0], RULE_REUSE);
    map->is_exact = true;
    if (op_frees(op))
        return;
    const Block *hole = fit_choice(map, op_bytes(op));
    const Block *top = map_before(map, NULL);
    int64_t end = top == NULL ? FIRST_ADDRESS : block_is_free(top) ? top->address : block_end(top);
    map_take(map, (Block){hole != NULL ? hole->address : end, .name = op->arg[0], .asked = op_bytes(op)});
    map->is_exact = true;
    generator->names += op->code != HEAP_REALLOC;
}

HgScript *workload_steered(GRand *random, const Layout *layout, RuleSet calls, SituationSet reached)
{
    Generator generator = {random, calls, map_new(layout), .largest = LARGEST_SIZE};
    generator.map.is_exact = true;
    if (lab.says.memory.size != NUMBER_OPEN)
        generator.largest = MIN(LARGEST_SIZE, lab.says.memory.size / 16);
    if (lab.says.largest_request != NUMBER_OPEN)
        generator.largest = MIN(generator.largest, lab.says.largest_request / 2);
    for (int i = 0; i < SITUATION_COUNT; i++)
        generator.met[i] = 2 * (reached >> i & 1);
    HgScript *script = lab_script();
    while (script->count < STEPS) {
        HgOp best = propose(&generator);
        /* The first steps only fill the heap. */
        for (int i = 0; script->count >= MOST_LIVE / 2 && i < CANDIDATES; i++) {
            HgOp op = propose(&generator);
            if (least_met(&generator, situations_met(&generator.map, &op)) <
                least_met(&generator, situations_met(&generator.map, &best)))
                best = op;
        }
        SituationSet met = situations_met(&generator.map, &best);
        for (int i = 0; i < SITUATION_COUNT; i++)
            generator.met[i] += met >> i & 1;
        hg_script_append(script, best);
        play(&generator, &best);
    }
    map_clear(&generator.map);
    return script;
}

/* Sizes of all kinds; a few sizes; small ones; and sizes that rise as the program runs. */
static int64_t program_size(GRand *random, int index, int64_t unit, int step)
{
    const int64_t few[] = {unit / 16, unit / 4, unit};
    const int64_t sizes[WORKLOAD_PROGRAMS] = {between(random, 1, unit), few[between(random, 0, 2)],
                                              between(random, unit / 32, unit / 4),
                                              unit / 8 + unit * step / PROGRAM_STEPS};
    return MAX(sizes[index], 1);
}

HgScript *workload_program(int index)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)index);
    /* A heap that cannot grow is filled to its end. */
    bool fills = description_is_fixed(&lab.says);
    int64_t size = lab.says.memory.size;
    int64_t budget = fills ? size : size != NUMBER_OPEN ? MIN(PROGRAM_BYTES, size / 4) : PROGRAM_BYTES;
    int64_t unit = fills ? size / 48 : CLAMP(budget / 64, 64, 4096);
    if (lab.says.largest_request != NUMBER_OPEN)
        unit = MIN(unit, lab.says.largest_request / 4);
    g_autoptr(GArray) live = g_array_new(FALSE, FALSE, sizeof(HgOp));
    HgScript *script = lab_script();
    int64_t bytes = 0;
    for (int step = 0; step < (fills ? 2 : 1) * PROGRAM_STEPS && !(fills && bytes > size); step++) {
        if (live->len > 0 && (bytes > budget || between(random, 0, 9) < 4)) {
            guint chosen = (guint)between(random, 0, live->len - 1);
            hg_add(script, HEAP_FREE, g_array_index(live, HgOp, chosen).arg[0]);
            bytes -= g_array_index(live, HgOp, chosen).arg[1];
            g_array_remove_index_fast(live, chosen);
        } else {
            HgOp op = {HEAP_MALLOC, .arg = {step, program_size(random, index, unit, step)}};
            hg_script_append(script, op);
            g_array_append_val(live, op);
            bytes += op.arg[1];
        }
    }
    return script;
}
