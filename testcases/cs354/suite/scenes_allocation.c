/* The scenarios of allocation from the lists: the handout's cases 1 to 3, and best fit. */
#include "scenes.h"

enum {
    /* Sweeps go a few lists past the last, where slips of one are likeliest. */
    SWEEP_END = LARGE_LIST_BYTES + 32,
    SWEEP_BATCH = 12
};

void scenes_allocate(Scenes *scenes)
{
    scene_begin(scenes, TIER_PLAIN);
    for (int64_t request = 20; request <= 40; request++)
        scene_malloc(scenes, request);
    for (int64_t first = 9; first <= 12; first++) {
        scene_begin(scenes, first == 9 ? TIER_PLAIN : TIER_COMBINED);
        for (int64_t request = first; scenes->room > 2000 && request <= 600; request += 13)
            scene_malloc(scenes, request);
    }
    scene_begin(scenes, TIER_COMBINED);
    scene_take(scenes, 5000);
    scene_seal(scenes);
}

/* Makes each hole in turn the only one, and asks for `first` bytes of it, if any, and then for the rest. */
static void sweep_holes(Scenes *scenes, int64_t first, int64_t least_rest)
{
    for (int64_t start = least_rest; start <= SWEEP_END; start += INT64_C(8) * SWEEP_BATCH) {
        int64_t blocks[SWEEP_BATCH];
        scene_begin(scenes, TIER_COMBINED);
        for (int64_t i = 0; i < SWEEP_BATCH; i++)
            blocks[i] = scene_take_apart(scenes, first + start + 8 * i);
        scene_seal(scenes);
        /* What the seal left over would be a second hole. */
        scene_take(scenes, scene_least_split(scenes));
        for (int64_t i = 0; i < SWEEP_BATCH; i++) {
            scene_free(scenes, blocks[i]);
            if (first != 0)
                scene_take(scenes, first);
            scene_take(scenes, start + 8 * i);
        }
    }
}

/* Frees separate blocks of the given sizes, in the order that the digits of `order` give, and makes requests. */
static void ask_of_holes(Scenes *scenes, bool sealed, const int64_t *sizes, const char *order, const int64_t *asked)
{
    int64_t blocks[10];
    for (size_t i = 0; sizes[i] != 0; i++)
        blocks[i] = scene_take_apart(scenes, sizes[i]);
    if (sealed)
        scene_seal(scenes);
    for (; *order != '\0'; order++)
        scene_free(scenes, blocks[*order - '0']);
    for (; *asked != 0; asked++)
        scene_take(scenes, *asked);
}

static void sealed_holes(Scenes *scenes, Tier tier, const int64_t *sizes, const char *order, const int64_t *asked)
{
    scene_begin(scenes, tier);
    ask_of_holes(scenes, true, sizes, order, asked);
}

static void open_holes(Scenes *scenes, Tier tier, const int64_t *sizes, const char *order, const int64_t *asked)
{
    scene_begin(scenes, tier);
    ask_of_holes(scenes, false, sizes, order, asked);
}

void scenes_exact_match(Scenes *scenes)
{
    sealed_holes(scenes, TIER_PLAIN, SIZES(256), "0", SIZES(256));
    sealed_holes(scenes, TIER_PLAIN, SIZES(1200), "0", SIZES(1200));
    sealed_holes(scenes, TIER_PLAIN, SIZES(256, 256), "01", SIZES(256, 256));
    sealed_holes(scenes, TIER_COMBINED, SIZES(256, 256, 256), "102", SIZES(256, 256, 256));
    sealed_holes(scenes, TIER_COMBINED, SIZES(1200, 1200, 1200), "102", SIZES(1200, 1200, 1200));
    sweep_holes(scenes, 0, scenes->layout->tags + 16);
}

void scenes_split(Scenes *scenes)
{
    int64_t least = scene_least_split(scenes);
    sealed_holes(scenes, TIER_PLAIN, SIZES(496), "0", SIZES(200, 296 - least));
    sealed_holes(scenes, TIER_PLAIN, SIZES(3000), "0", SIZES(1200, 800));
    sealed_holes(scenes, TIER_PLAIN, SIZES(2000), "0", SIZES(1600, 200));
    sealed_holes(scenes, TIER_PLAIN, SIZES(2000), "0", SIZES(200, 1600));
    sweep_holes(scenes, LARGE_LIST_BYTES, least);
    sealed_holes(scenes, TIER_PLAIN, SIZES(1000 + least), "0", SIZES(1000, least, least));

    /* The part that was given out must come back with its new size. */
    sealed_holes(scenes, TIER_COMBINED, SIZES(496), "0", SIZES(200));
    int64_t part = scenes->next_block - 1;
    scene_take(scenes, 296);
    scene_free(scenes, part);
    scene_take(scenes, 200);
}

/* Serves `size` bytes from a hole with `rest` more. Where the next hole then starts shows what became of the rest. */
static void leave_remainder(Scenes *scenes, Tier tier, int64_t size, int64_t rest)
{
    int64_t row[2];
    scene_begin(scenes, tier);
    scene_take_row(scenes, SIZES(size + rest, 400), row);
    scene_seal(scenes);
    scene_free(scenes, row[0]);
    int64_t taken = scene_take(scenes, size);
    scene_free(scenes, row[1]);
    scene_take(scenes, 200);
    if (tier == TIER_COMBINED) {
        scene_free(scenes, taken);
        scene_take(scenes, size + rest);
    }
}

/* Links that overlap a footer do harm only once a list holds several such objects, and these are merged. */
static void merge_remainders(Scenes *scenes, int64_t rest, bool neighbours_first)
{
    enum {
        ROWS = 3
    };
    int64_t rows[ROWS][3];
    scene_begin(scenes, TIER_COMBINED);
    for (int64_t i = 0; i < ROWS; i++)
        scene_take_row(scenes, SIZES(1000, 200 + 104 * i + rest, 1000), rows[i]);
    scene_seal(scenes);
    for (int64_t i = 0; i < ROWS; i++) {
        scene_free(scenes, rows[i][1]);
        rows[i][1] = scene_take(scenes, 200 + 104 * i);
    }
    for (size_t turn = 0; turn < 3; turn++) {
        for (size_t i = 0; i < ROWS; i++)
            scene_free(scenes, rows[i][neighbours_first ? (turn + 2) % 3 : (turn + 1) % 3]);
    }
    for (int64_t i = 0; i < ROWS; i++)
        scene_take(scenes, 2200 + 104 * i + rest);
    scene_take(scenes, rest);
}

void scenes_no_split(Scenes *scenes)
{
    int64_t tags = scenes->layout->tags;
    leave_remainder(scenes, TIER_PLAIN, 200, 8);
    leave_remainder(scenes, TIER_PLAIN, 200, tags);
    leave_remainder(scenes, TIER_PLAIN, 1000, tags);
    for (int64_t rest = 8; rest <= tags + 16; rest += 8)
        leave_remainder(scenes, TIER_COMBINED, rest % 16 == 0 ? 200 : 1000, rest);
    for (int64_t rest = tags + 8; rest <= tags + 16; rest += 8) {
        merge_remainders(scenes, rest, true);
        merge_remainders(scenes, rest, false);
    }
}

void scenes_best_fit(Scenes *scenes)
{
    open_holes(scenes, TIER_PLAIN, SIZES(400), "0", SIZES(200));
    sealed_holes(scenes, TIER_PLAIN, SIZES(480, 320), "01", SIZES(200));
    sealed_holes(scenes, TIER_PLAIN, SIZES(480, 320), "10", SIZES(200));
    sealed_holes(scenes, TIER_PLAIN, SIZES(320, 480), "01", SIZES(200));
    open_holes(scenes, TIER_COMBINED, SIZES(256), "0", SIZES(256));
    open_holes(scenes, TIER_COMBINED, SIZES(512, 504, 496), "210", SIZES(304, 304, 304));
    open_holes(scenes, TIER_COMBINED, SIZES(496, 504, 512), "012", SIZES(304, 304, 304));
    open_holes(scenes, TIER_COMBINED, SIZES(216, 208, 200), "102", SIZES(200, 200, 200));
    open_holes(scenes, TIER_COMBINED, SIZES(400, 256, 320, 1000), "3021", SIZES(264, 248, 408, 264));
}

void scenes_large_list(Scenes *scenes)
{
    static const char *const orders[] = {"012", "021", "102", "120", "201", "210"};
    open_holes(scenes, TIER_PLAIN, SIZES(800), "0", SIZES(600));
    sealed_holes(scenes, TIER_PLAIN, SIZES(2000, 800), "01", SIZES(600));
    sealed_holes(scenes, TIER_PLAIN, SIZES(2000, 800), "10", SIZES(600));
    sealed_holes(scenes, TIER_PLAIN, SIZES(800, 2000), "01", SIZES(1600));
    open_holes(scenes, TIER_PLAIN, SIZES(800), "0", SIZES(1600, 600));
    sealed_holes(scenes, TIER_COMBINED, SIZES(2000, 800), "10", SIZES(200));
    /* A remainder has to move down the list. */
    sealed_holes(scenes, TIER_COMBINED, SIZES(1200, 3000), "01", SIZES(2200, 600));
    for (size_t i = 0; i < G_N_ELEMENTS(orders); i++) {
        sealed_holes(scenes, TIER_COMBINED, SIZES(2000, 800, 1200), orders[i], SIZES(1000, 600, 1600));
        open_holes(scenes, TIER_COMBINED, SIZES(528, 512, 520), orders[i], SIZES(304, 304, 304));
    }
    open_holes(scenes, TIER_COMBINED, SIZES(2000, 800, 3000, 1200), "0123", SIZES(1200, 2504, 600, 2000));

    /* A merged object has to move up it. */
    for (size_t first = 0; first < 2; first++) {
        int64_t row[2];
        scene_begin(scenes, TIER_COMBINED);
        scene_take_row(scenes, SIZES(800, 800), row);
        int64_t between = scene_take_apart(scenes, 1200);
        scene_free(scenes, between);
        scene_free(scenes, row[first]);
        scene_free(scenes, row[1 - first]);
        scene_take(scenes, 1000);
    }
}

static void merge_smallest(Scenes *scenes, int64_t request, size_t count, int side)
{
    int64_t tiny[3];
    int64_t neighbours[3];
    scene_begin(scenes, TIER_COMBINED);
    scene_malloc(scenes, 20);
    for (size_t i = 0; i < count; i++) {
        tiny[i] = side < 0 ? scene_malloc(scenes, request) : 0;
        neighbours[i] = scene_take(scenes, 400);
        tiny[i] = side < 0 ? tiny[i] : scene_malloc(scenes, request);
        scene_malloc(scenes, 20);
    }
    for (size_t i = 0; i < count; i++)
        scene_free(scenes, tiny[i]);
    for (size_t i = 0; i < count; i++)
        scene_free(scenes, neighbours[i]);
    for (size_t i = 0; i < count; i++)
        scene_take(scenes, 400 + layout_size_of(scenes->layout, request));
    scene_malloc(scenes, request);
}

void scenes_small_request(Scenes *scenes)
{
    scene_begin(scenes, TIER_PLAIN);
    int64_t blocks[8];
    for (int64_t i = 0; i < 8; i++) {
        scene_malloc(scenes, 20);
        blocks[i] = scene_malloc(scenes, i + 1);
    }
    scene_malloc(scenes, 20);
    for (size_t i = 0; i < 8; i++)
        scene_free(scenes, blocks[i]);
    for (int64_t i = 0; i < 8; i++)
        scene_malloc(scenes, i + 1);

    for (size_t count = 1; count <= 3; count++) {
        merge_smallest(scenes, 4, count, -1);
        merge_smallest(scenes, count == 3 ? 8 : 1, count, 1);
    }
    merge_smallest(scenes, 0, 3, -1);
    merge_smallest(scenes, 0, 3, 1);
}
