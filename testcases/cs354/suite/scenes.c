#include "scenes.h"

enum {
    GUARD_REQUEST = 20
};

const GPtrArray *scenes_of(const Layout *layout, Check check, Tier tier)
{
    static Scenes written[CHECK_COUNT];
    Scenes *scenes = &written[check];
    if (scenes->layout == NULL) {
        scenes->layout = layout;
        for (size_t i = 0; i < TIER_COUNT; i++)
            scenes->scripts[i] = g_ptr_array_new();
        checks[check].write_scenes(scenes);
    }
    return scenes->scripts[tier];
}

void scene_begin(Scenes *scenes, Tier tier)
{
    scenes->script = layout_new_script(scenes->layout);
    scenes->next_block = 1;
    scenes->room = scenes->layout->first.capacity;
    g_ptr_array_add(scenes->scripts[tier], scenes->script);
}

int64_t scene_malloc(Scenes *scenes, int64_t request)
{
    hg_add(scenes->script, OP_MALLOC, scenes->next_block, request);
    scenes->room -= layout_size_of(scenes->layout, request);
    return scenes->next_block++;
}

int64_t scene_take(Scenes *scenes, int64_t size)
{
    /* A wild measure must not make a wild request. */
    return scene_malloc(scenes, layout_request_for(scenes->layout, MIN(size, 32 << 20)));
}

void scene_take_row(Scenes *scenes, const int64_t *sizes, int64_t *blocks)
{
    size_t count = 0;
    while (sizes[count] != 0)
        count++;
    if (scenes->next_block == 1)
        scene_malloc(scenes, GUARD_REQUEST);
    for (size_t i = 0; i < count; i++) {
        size_t place = scenes->layout->descending ? count - 1 - i : i;
        blocks[place] = scene_take(scenes, sizes[place]);
    }
    scene_malloc(scenes, GUARD_REQUEST);
}

int64_t scene_take_apart(Scenes *scenes, int64_t size)
{
    int64_t block = 0;
    scene_take_row(scenes, SIZES(size), &block);
    return block;
}

int64_t scene_least_split(const Scenes *scenes)
{
    return scenes->layout->tags + MUST_SPLIT_BYTES;
}

void scene_seal(Scenes *scenes)
{
    /* Leaving a little relies on no exact fit. */
    if (scenes->room > 2 * scene_least_split(scenes))
        scene_take(scenes, scenes->room - scene_least_split(scenes));
}

void scene_free(Scenes *scenes, int64_t block)
{
    hg_add(scenes->script, OP_FREE, block);
}

void scene_gap(Scenes *scenes, int64_t bytes, int64_t value)
{
    hg_add(scenes->script, OP_FOREIGN_SBRK, bytes, value);
    scenes->room = scenes->layout->later.capacity;
}
