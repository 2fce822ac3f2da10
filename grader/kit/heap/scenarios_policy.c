/* Scenarios of malloc and free alone. */
#include "heap/scenarios.h"

enum {
    PIECES = 16,
    /* Enough small requests to use up what a plug leaves, whichever block the fit prefers. */
    CRUMBS = 10
};

static void write_allocate(Scene *scene)
{
    scene_begin(scene);
    scene_malloc(scene, scene_unit());
    scene_begin(scene);
    scene_malloc(scene, 1);
    scene_begin(scene);
    scene_guarded(scene, scene_unit());
    scene_begin(scene);
    scene_malloc(scene,
                 MIN(MIN(scene_largest(), 3 << 20), lab.says.memory.size > 0 ? lab.says.memory.size / 6 : 3 << 20));
    scene_begin(scene);
    for (int64_t size = 1; size < scene_bulk(scene) / 4 && size <= scene_largest(); size = size * 2 + 1)
        scene_malloc(scene, size);
}

static void write_align(Scene *scene)
{
    for (int64_t first = 1; first <= 2; first++) {
        scene_begin(scene);
        for (int64_t size = first; size < 40; size += 3)
            scene_malloc(scene, size);
    }
    scene_begin(scene);
    scene_free(scene, scene_guarded(scene, 4 * scene_unit() + 3));
    for (int64_t size = 1; size < 40; size += 9)
        scene_malloc(scene, size);
}

static void write_header(Scene *scene)
{
    for (int i = 0; i < LAYOUT_SCRIPTS; i++)
        g_ptr_array_add(scene->scripts, layout_script(i));
}

/* Requests that the freed blocks fit exactly, for so many rounds that no reserve can hide a leak. Old data of all ones
 * or all zeroes must not be taken for a header or an error. */
static void write_reuse(Scene *scene)
{
    for (int64_t fill = 255; fill >= 0; fill -= 255) {
        scene_begin(scene);
        int64_t block = scene_guarded(scene, scene_unit());
        scene_plug(scene);
        hg_add(scene->script, HEAP_FILL_FREE, block, fill);
        for (int i = 0; i < 3; i++)
            scene_malloc(scene, scene_unit());
    }
    scene_begin(scene);
    int64_t size = MIN(scene_bulk(scene) / 8, scene_largest());
    for (int round = 0; round < 4; round++) {
        int64_t blocks[8];
        for (size_t i = 0; i < G_N_ELEMENTS(blocks); i++)
            blocks[i] = round == 0 ? scene_guarded(scene, size) : scene_malloc(scene, size);
        for (size_t i = 0; i < G_N_ELEMENTS(blocks); i++)
            scene_free(scene, blocks[i]);
    }
}

/* Frees blocks of so many units, in that order, and makes requests. A 0 ends each list. */
static void write_choice(Scene *scene, const int *holes, bool frees_upwards, const int *requests)
{
    scene_begin(scene);
    int count = 0;
    for (; holes[count] != 0; count++)
        scene_guarded(scene, holes[count] * scene_unit());
    scene_plug(scene);
    for (int64_t i = 0; i < count; i++)
        scene_free(scene, 2 * (frees_upwards ? i : count - 1 - i));
    for (; *requests != 0; requests++)
        scene_malloc(scene, *requests * scene_unit());
}

static void write_fit(Scene *scene)
{
    static const int cases[][2][6] = {
        {{4, 2, 6}, {1}}, {{2, 6, 4}, {1}},    {{6, 4, 2}, {2}},    {{1, 5, 3}, {2}},
        {{3, 3, 3}, {3}}, {{1, 3, 1}, {3, 1}}, {{1, 1, 3}, {3, 1}}, {{1, 3, 1, 1}, {3, 1, 1, 1}},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++)
        write_choice(scene, cases[i / 2][0], i % 2 == 0, cases[i / 2][1]);
}

/* A request that leaves so many bytes of a free block, and then small ones that show what became of them. */
static void write_rest(Scene *scene, int64_t rest)
{
    const Layout *layout = scene->layout;
    scene_begin(scene);
    int64_t block = scene_guarded(scene, layout_span(layout, scene_unit()) + rest - layout->overhead);
    scene_plug(scene);
    scene_free(scene, block);
    scene_malloc(scene, scene_unit());
    for (int i = 0; i < CRUMBS; i++)
        scene_malloc(scene, 1);
}

static void write_split(Scene *scene)
{
    const Layout *layout = scene->layout;
    if (layout_is_exact(layout)) {
        int64_t smallest = layout_span(layout, 1);
        int64_t edge = lab.says.split.when == SPLIT_NEVER ? smallest : MAX(layout_least_rest(layout), smallest);
        edge = (edge + layout->grain - 1) / layout->grain * layout->grain;
        write_rest(scene, edge);
        write_rest(scene, edge - layout->grain);
        write_rest(scene, edge + 4 * scene_unit());
    }
    if (lab.says.split.when != SPLIT_REQUIRED)
        return;
    int64_t size = MIN(scene_bulk(scene), scene_largest());
    for (int64_t part = PIECES; part <= 2 * (int64_t)PIECES; part *= 2) {
        scene_begin(scene);
        int64_t block = scene_guarded(scene, size);
        bool is_plugged = scene_plug(scene);
        scene_free(scene, block);
        for (int i = 0; i < (is_plugged ? PIECES / 4 : PIECES / 2); i++)
            scene_malloc(scene, size / part);
    }
}

/* Frees neighbours in an order, and asks for a block that only their union has room for. */
static void write_union(Scene *scene, const char *order, int64_t piece, int64_t request)
{
    scene_begin(scene);
    for (size_t i = 0; order[i] != '\0'; i++)
        scene_malloc(scene, piece);
    scene_malloc(scene, 8);
    bool is_plugged = scene_plug(scene);
    for (size_t i = 0; order[i] != '\0'; i++)
        scene_free(scene, order[i] - 'a');
    for (int i = 0; i < (is_plugged ? 1 : PIECES / 2); i++)
        scene_malloc(scene, request);
}

static void write_merge(Scene *scene)
{
    static const char *const short_orders[] = {"ab", "ba", "acb", "cab"};
    static const char *const long_orders[] = {"abcdefghijklmnop", "ponmlkjihgfedcba", "acegikmobdfhjlnp"};
    int64_t piece = 2 * scene_unit();
    for (size_t i = 0; (lab_is_strict() || layout_is_exact(scene->layout)) && i < G_N_ELEMENTS(short_orders); i++) {
        int64_t count = (int64_t)strlen(short_orders[i]);
        int64_t between = layout_is_exact(scene->layout) ? layout_span(scene->layout, piece) : piece;
        write_union(scene, short_orders[i], piece, (count - 1) * between + piece);
        write_union(scene, short_orders[i], piece, (count - 1) * between + piece / 2);
    }
    piece = MIN(scene_bulk(scene) / PIECES, scene_largest() / 4);
    for (size_t i = 0; !lab_is_strict() && i < G_N_ELEMENTS(long_orders); i++)
        write_union(scene, long_orders[i], piece, piece * PIECES / 5);
    if (description_is_fixed(&lab.says) && lab_is_strict() && lab.says.largest_request == NUMBER_OPEN) {
        scene_begin(scene);
        scene_free(scene, scene_malloc(scene, lab.says.memory.size / 2));
        scene_malloc(scene, lab.says.memory.size * 5 / 8);
    }
}

static void write_extend_top(Scene *scene)
{
    scene_begin(scene);
    scene_malloc(scene, scene_unit());
    scene_plug(scene);
    scene_free(scene, scene_malloc(scene, 2 * scene_unit()));
    scene_malloc(scene, MIN(scene_bulk(scene), scene_largest()));
    scene_carry_on(scene);
}

static void write_intact(Scene *scene)
{
    for (int64_t size = 1; size <= scene_unit(); size = size * 4 + 4) {
        scene_begin(scene);
        for (int i = 0; i < 6; i++)
            scene_malloc(scene, size + i);
        scene_free(scene, 1);
        scene_free(scene, 4);
        scene_malloc(scene, size);
        scene_free(scene, 3);
        scene_free(scene, 0);
        scene_carry_on(scene);
    }
    scene_begin(scene);
    for (int64_t size = 1; size < 3 * (int64_t)PIECES; size += 2)
        scene_malloc(scene, size);
}

void scenarios_of_policy(Scene *scene, HeapRule rule)
{
    static void (*const writers[RULE_COUNT])(Scene *) = {
        [RULE_ALLOCATE] = write_allocate, [RULE_ALIGN] = write_align,
        [RULE_HEADER] = write_header,     [RULE_REUSE] = write_reuse,
        [RULE_FIT] = write_fit,           [RULE_SPLIT] = write_split,
        [RULE_MERGE] = write_merge,       [RULE_EXTEND_TOP] = write_extend_top,
        [RULE_INTACT] = write_intact,
    };
    if (writers[rule] != NULL)
        writers[rule](scene);
}
