/* The scenarios of freeing: the handout's cases 4 to 7, 11 and 12, and the given calloc and realloc. */
#include "scenes.h"

void scenes_no_coalesce(Scenes *scenes)
{
    /* The hole must serve what fits in it, and nothing larger. */
    static const int64_t cases[][2] = {{400, 400}, {400, 200}, {1200, 1200}, {1200, 800}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        scene_begin(scenes, TIER_PLAIN);
        int64_t block = scene_take_apart(scenes, cases[i][0]);
        /* Passing over an object of list 64 is a check of its own. */
        if (cases[i][0] < LARGE_LIST_BYTES) {
            scene_free(scenes, block);
            scene_take(scenes, cases[i][0] + 8);
            scene_seal(scenes);
        } else {
            scene_seal(scenes);
            scene_free(scenes, block);
        }
        scene_take(scenes, cases[i][1]);
    }
    scene_begin(scenes, TIER_COMBINED);
    int64_t first = scene_take_apart(scenes, 200);
    int64_t second = scene_take_apart(scenes, 200);
    scene_free(scenes, first);
    scene_free(scenes, second);
    scene_take(scenes, 400);
}

/* Frees a row in the order that the digits of `order` give, and asks for all of it but `spare` bytes. */
static void merge_row(Scenes *scenes, Tier tier, const int64_t *sizes, const char *order, int64_t spare)
{
    int64_t row[10];
    int64_t total = 0;
    scene_begin(scenes, tier);
    scene_take_row(scenes, sizes, row);
    scene_seal(scenes);
    for (; *order != '\0'; order++) {
        scene_free(scenes, row[*order - '0']);
        total += sizes[*order - '0'];
    }
    scene_take(scenes, total - spare);
}

static void merge_plainly(Scenes *scenes, const int64_t *small, const int64_t *large, const char *order)
{
    merge_row(scenes, TIER_PLAIN, small, order, 0);
    merge_row(scenes, TIER_PLAIN, large, order, 0);
    merge_row(scenes, TIER_PLAIN, small, order, scene_least_split(scenes) + 8);
    merge_row(scenes, TIER_PLAIN, large, order, 200);
}

/* The merged neighbour must leave its list, whether it was first, second or third on it, and the rest must stay. */
static void merge_out_of_list(Scenes *scenes, size_t neighbour)
{
    static const int64_t sizes[] = {200, 800};
    for (size_t i = 0; i < 3 * G_N_ELEMENTS(sizes); i++) {
        int64_t size = sizes[i / 3];
        size_t merged = i % 3;
        int64_t holes[3];
        int64_t row[2];
        scene_begin(scenes, TIER_COMBINED);
        for (size_t hole = 0; hole < 3; hole++) {
            if (hole == merged)
                scene_take_row(scenes, neighbour == 0 ? SIZES(size, 240) : SIZES(240, size), row);
            holes[hole] = hole == merged ? row[neighbour] : scene_take_apart(scenes, size);
        }
        scene_seal(scenes);
        for (size_t hole = 0; hole < 3; hole++)
            scene_free(scenes, holes[hole]);
        scene_free(scenes, row[1 - neighbour]);
        for (int request = 0; request < 3; request++)
            scene_take(scenes, size);
        scene_take(scenes, 240);
    }
}

/* A neighbour that is still on its old list is given out a second time. */
static void ask_for_merged_neighbour(Scenes *scenes, const int64_t *sizes, const char *order)
{
    int64_t row[10];
    int64_t total = 0;
    scene_begin(scenes, TIER_COMBINED);
    scene_take_row(scenes, sizes, row);
    for (const char *digit = order; *digit != '\0'; digit++) {
        scene_free(scenes, row[*digit - '0']);
        total += sizes[*digit - '0'];
    }
    scene_take(scenes, total);
    for (size_t i = 0; order[i + 1] != '\0'; i++)
        scene_take(scenes, sizes[order[i] - '0']);
}

void scenes_coalesce_left(Scenes *scenes)
{
    merge_plainly(scenes, SIZES(200, 240), SIZES(800, 1200), "01");
    ask_for_merged_neighbour(scenes, SIZES(200, 240), "01");
    /* The third merge needs the footer that the second wrote. */
    merge_row(scenes, TIER_COMBINED, SIZES(200, 304, 400), "012", 0);
    merge_row(scenes, TIER_COMBINED, SIZES(256, 256), "01", 0);
    merge_out_of_list(scenes, 0);
}

void scenes_coalesce_right(Scenes *scenes)
{
    merge_plainly(scenes, SIZES(200, 240), SIZES(800, 1200), "10");
    ask_for_merged_neighbour(scenes, SIZES(200, 240), "10");
    merge_row(scenes, TIER_COMBINED, SIZES(200, 304, 400), "210", 0);
    merge_row(scenes, TIER_COMBINED, SIZES(200, 304, 400), "102", 0);
    merge_out_of_list(scenes, 1);

    /* The remainder of a split is a neighbour like any other. */
    scene_begin(scenes, TIER_COMBINED);
    int64_t hole = scene_take_apart(scenes, 2000);
    scene_seal(scenes);
    scene_free(scenes, hole);
    scene_free(scenes, scene_take(scenes, 800));
    scene_take(scenes, 2000);
}

void scenes_coalesce_both(Scenes *scenes)
{
    merge_plainly(scenes, SIZES(152, 160, 168), SIZES(800, 1000, 1200), "021");
    ask_for_merged_neighbour(scenes, SIZES(200, 304, 400), "021");
    /* Both neighbours are on one list, next to each other. */
    merge_row(scenes, TIER_COMBINED, SIZES(200, 304, 200), "021", 0);
    merge_row(scenes, TIER_COMBINED, SIZES(800, 304, 800), "201", 0);
    merge_row(scenes, TIER_COMBINED, SIZES(200, 304, 400, 240, 600), "02143", 0);
    merge_row(scenes, TIER_COMBINED, SIZES(200, 304, 400, 240, 600), "24301", 0);
}

void scenes_double_free(Scenes *scenes)
{
    static const int64_t sizes[] = {200, 1200};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(sizes); i++) {
        int64_t size = sizes[i % 2];
        scene_begin(scenes, TIER_PLAIN);
        int64_t block = scene_take_apart(scenes, size);
        int64_t other = i >= 2 ? scene_take_apart(scenes, size) : 0;
        scene_free(scenes, block);
        if (other != 0)
            scene_free(scenes, other);
        hg_add(scenes->script, OP_FREE_AGAIN, block);
        int64_t reused = scene_take(scenes, size);
        scene_take(scenes, size);
        scene_take(scenes, size);
        scene_free(scenes, reused);
    }
}

void scenes_invalid_free(Scenes *scenes)
{
    static const uint32_t codes[] = {OP_FREE_NULL, OP_FREE_STATIC, OP_FREE_STACK, OP_FREE_INSIDE};
    for (size_t i = 0; i < G_N_ELEMENTS(codes); i++) {
        scene_begin(scenes, TIER_PLAIN);
        int64_t block = scene_malloc(scenes, 1000);
        hg_add(scenes->script, codes[i], codes[i] == OP_FREE_INSIDE ? block : 0);
        scene_malloc(scenes, 20);
        scene_malloc(scenes, 100);
        scene_malloc(scenes, 1000);
    }
}

void scenes_calloc(Scenes *scenes)
{
    static const int64_t cases[][2] = {{25, 8}, {1, 1001}, {333, 3}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        scene_begin(scenes, TIER_PLAIN);
        scene_free(scenes, scene_take_apart(scenes, layout_size_of(scenes->layout, cases[i][0] * cases[i][1])));
        hg_add(scenes->script, OP_CALLOC, scenes->next_block, cases[i][0], cases[i][1]);
    }
    scene_begin(scenes, TIER_COMBINED);
    scene_free(scenes, scene_malloc(scenes, 40000));
    hg_add(scenes->script, OP_CALLOC, scenes->next_block, 5000, 8);
}

void scenes_realloc(Scenes *scenes)
{
    static const int64_t cases[][2] = {{100, 300}, {1000, 100}, {96, 2000}, {100, 100}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        scene_begin(scenes, TIER_PLAIN);
        scene_malloc(scenes, 20);
        int64_t block = scene_malloc(scenes, cases[i][0]);
        scene_malloc(scenes, 20);
        hg_add(scenes->script, OP_REALLOC, block, cases[i][1]);
        /* A block that moved has left a hole. */
        scene_malloc(scenes, cases[i][0]);
        scene_malloc(scenes, 20);
    }
    scene_begin(scenes, TIER_PLAIN);
    hg_add(scenes->script, OP_REALLOC_NULL, scenes->next_block++, 100);
    scene_malloc(scenes, 100);

    /* Into a hole before a live block, which a copy of too much would damage; then into a free neighbour. */
    int64_t row[2];
    scene_begin(scenes, TIER_COMBINED);
    int64_t hole = scene_take_apart(scenes, layout_size_of(scenes->layout, 104));
    scene_take_row(scenes, SIZES(1000, 1000), row);
    scene_free(scenes, hole);
    hg_add(scenes->script, OP_REALLOC, row[1], 104);
    hg_add(scenes->script, OP_REALLOC, row[0], 1500);
    scene_malloc(scenes, 400);
    hg_add(scenes->script, OP_REALLOC, row[0], 40000);
    scene_free(scenes, row[1]);
}
