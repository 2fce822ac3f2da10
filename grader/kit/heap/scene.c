#include "heap/scene.h"

#include "heap/judge.h"

enum {
    UNIT = 256,
    LEAST_BULK = 120000, /* just below a power of two */
    MOST_BULK = 8 << 20,
    PLUG_LEAVES = 48
};

void scene_begin(Scene *scene)
{
    scene->script = lab_script();
    scene->names = 0;
    g_ptr_array_add(scene->scripts, scene->script);
}

int64_t scene_request(Scene *scene, uint32_t code, int64_t first, int64_t second)
{
    hg_add(scene->script, code, scene->names, first, second);
    return scene->names++;
}

int64_t scene_malloc(Scene *scene, int64_t bytes)
{
    return scene_request(scene, HEAP_MALLOC, bytes, 0);
}

int64_t scene_guarded(Scene *scene, int64_t bytes)
{
    int64_t block = scene_malloc(scene, bytes);
    scene_malloc(scene, 8);
    return block;
}

void scene_free(Scene *scene, int64_t block)
{
    if (prototype_exists(&lab.says.calls.free))
        hg_add(scene->script, HEAP_FREE, block);
}

void scene_carry_on(Scene *scene)
{
    int64_t first = scene_malloc(scene, scene_unit());
    scene_malloc(scene, scene_unit());
    scene_free(scene, first);
    scene_malloc(scene, scene_unit() / 2);
}

/* The untouched memory after the script so far, or -1 if its last request failed. */
static int64_t reserve_after(const Scene *scene)
{
    g_autoptr(HgTrace) trace = hg_observe(scene->rule, scene->script);
    g_autoptr(State) state = judge_trace(scene->script, trace, scene->layout, &(Known){0});
    return state->is_over || state->step->value[HEAP_RESULT] == 0 ? -1 : memory_untouched(&state->memory);
}

bool scene_plug(Scene *scene)
{
    int64_t reserve = reserve_after(scene);
    int64_t least_left = PLUG_LEAVES + 2 * scene->layout->overhead;
    for (int64_t left = least_left; left < reserve; left *= 3) {
        if (reserve - left > scene_largest())
            continue;
        scene_malloc(scene, reserve - left);
        int64_t after = reserve_after(scene);
        if (after >= 0 && after <= left)
            return left == least_left;
        scene->script->count--;
        scene->names--;
    }
    return reserve >= 0 && reserve <= least_left;
}

int64_t scene_unit(void)
{
    return lab.says.memory.size != NUMBER_OPEN ? MIN(UNIT, lab.says.memory.size / 40 / 16 * 16) : UNIT;
}

int64_t scene_largest(void)
{
    const int64_t limits[] = {lab.says.largest_request, lab.says.memory.mmap_from - 1, lab.says.memory.size};
    int64_t largest = HEAP_IMPOSSIBLE / 4;
    for (size_t i = 0; i < G_N_ELEMENTS(limits); i++)
        largest = limits[i] > 0 ? MIN(largest, limits[i]) : largest;
    return largest;
}

int64_t scene_bulk(const Scene *scene)
{
    if (description_is_fixed(&lab.says))
        return lab.says.memory.size * 2 / 5;
    int64_t bulk = LEAST_BULK;
    while (bulk < scene->layout->first_heap && bulk < MOST_BULK)
        bulk *= 2;
    return lab.says.memory.size != NUMBER_OPEN ? MIN(bulk, lab.says.memory.size / 4) : bulk;
}
