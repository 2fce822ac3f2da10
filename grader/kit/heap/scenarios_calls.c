/* Scenarios of the calls beyond malloc and free, and of the edges. */
#include "heap/scenarios.h"

#include "heap/workload.h"

enum {
    CHURN_ROUNDS = 30000,
    MANY_BLOCKS = 3000,
    PIECES_OF_BULK = 8,
    LARGEST_TRIED = 128 << 20
};

static void resize(Scene *scene, int64_t block, int64_t bytes)
{
    hg_add(scene->script, HEAP_REALLOC, block, bytes);
}

/* Starts a script with blocks of so many units, and frees those that are negative. A 0 ends the list. */
static void begin_with(Scene *scene, const int *units)
{
    scene_begin(scene);
    for (int i = 0; units[i] != 0; i++)
        scene_malloc(scene, ABS(units[i]) * scene_unit());
    for (int i = 0; units[i] != 0; i++) {
        if (units[i] < 0)
            scene_free(scene, i);
    }
}

static void write_mapped(Scene *scene)
{
    for (int64_t below = 0; below <= 1; below++) {
        begin_with(scene, (int[]){1, 0});
        scene_free(scene, scene_malloc(scene, lab.says.memory.mmap_from - below));
        if (lab_judges(RULE_CALLOC))
            scene_free(scene, scene_request(scene, HEAP_CALLOC, 1, lab.says.memory.calloc_mmap_from - below));
        scene_carry_on(scene);
    }
}

static void write_calloc(Scene *scene)
{
    begin_with(scene, (int[]){1, 0});
    scene_request(scene, HEAP_CALLOC, 3, 7);
    scene_request(scene, HEAP_CALLOC, 1, 1);
    for (int64_t short_by = 0; short_by <= 3; short_by += 3) {
        scene_begin(scene);
        int64_t block = scene_guarded(scene, 2 * scene_unit());
        scene_plug(scene);
        scene_free(scene, block);
        scene_request(scene, HEAP_CALLOC, short_by == 0 ? 4 : 1,
                      short_by == 0 ? scene_unit() / 2 : 2 * scene_unit() - short_by);
    }
}

/* Each case has its blocks, the one to resize, and the new size in units. */
static void write_resizes(Scene *scene, const int (*cases)[3][6], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        begin_with(scene, cases[i][0]);
        resize(scene, cases[i][1][0], cases[i][2][0] * scene_unit());
        scene_carry_on(scene);
        scene_free(scene, cases[i][1][0]);
    }
}

/* Moves blocks for so many rounds that no reserve can hide a leak. A size of 0 frees them. */
static void write_leak(Scene *scene, bool to_zero)
{
    scene_begin(scene);
    int64_t size = MIN(scene_bulk(scene) / 8, scene_largest() / 2);
    for (int round = 0; round < 3 * PIECES_OF_BULK; round++) {
        int64_t block = round < PIECES_OF_BULK ? scene_guarded(scene, size) : scene_malloc(scene, size);
        resize(scene, block, to_zero ? 0 : 2 * size);
        if (!to_zero)
            scene_free(scene, block);
    }
}

/* The moved blocks stay in use, so only the old ones can serve the next round. */
static void write_moves(Scene *scene)
{
    scene_begin(scene);
    int64_t size = MIN(scene_bulk(scene) / 8, scene_largest() / 2);
    for (int round = 0; round < 2 * PIECES_OF_BULK; round++)
        resize(scene, scene_guarded(scene, size), size * 5 / 4);
}

static void write_realloc(Scene *scene)
{
    static const int cases[][3][6] = {
        {{1, 1}, {0}, {4}},     {{4, 1}, {0}, {1}},        {{2, 1}, {0}, {2}},     {{1, 1}, {1}, {3}},
        {{1, -4, 1}, {0}, {2}}, {{1, -1, 1}, {0}, {4}},    {{-2, 1, 1}, {1}, {2}}, {{-1, 1, -1, 1}, {1}, {3}},
        {{-6, 1, 1}, {2}, {2}}, {{-6, 1, 1, 1}, {2}, {2}}, {{4, -1, 1}, {0}, {1}},
    };
    write_resizes(scene, cases, G_N_ELEMENTS(cases));
    /* With blocks of one size, even an allocator with size classes has a neighbour to read. */
    begin_with(scene, (int[]){1, 1, 1, 0});
    resize(scene, 1, 4 * scene_unit() + 1);
    write_leak(scene, false);
    if (!description_is_fixed(&lab.says))
        write_moves(scene);
    if (lab.says.memory.mmap_from == NUMBER_OPEN)
        return;
    begin_with(scene, (int[]){1, 0});
    resize(scene, 0, lab.says.memory.mmap_from + 1);
    resize(scene, 0, 2 * lab.says.memory.mmap_from);
    resize(scene, 0, scene_unit());
    scene_carry_on(scene);
}

static void write_in_place(Scene *scene)
{
    static const int cases[][3][6] = {
        {{4, 1}, {0}, {1}},     {{2, 1}, {0}, {2}},         {{-4, 1, 4, 1}, {2}, {1}},
        {{1, -4, 1}, {0}, {2}}, {{1, -1, -1, 1}, {0}, {3}}, {{-6, 1, 1, -2, 1}, {2}, {3}},
    };
    write_resizes(scene, cases, G_N_ELEMENTS(cases));
}

static void write_realloc_null(Scene *scene)
{
    begin_with(scene, (int[]){1, 0});
    scene_free(scene, scene_request(scene, HEAP_REALLOC_NULL, scene_unit(), 0));
    scene_carry_on(scene);
}

static void write_realloc_zero(Scene *scene)
{
    write_leak(scene, true);
}

static void write_zero_size(Scene *scene)
{
    begin_with(scene, (int[]){1, 0});
    int64_t nothing = scene_malloc(scene, 0);
    scene_carry_on(scene);
    scene_free(scene, nothing);
    begin_with(scene, (int[]){-1, 1, 0});
    scene_malloc(scene, 0);
    scene_carry_on(scene);
}

static int bits_of(const Parameter *parameter)
{
    if (strstr(parameter->type, "64") != NULL || strstr(parameter->type, "long long") != NULL)
        return 64;
    return strstr(parameter->type, "long") || strstr(parameter->type, "size_t") || strstr(parameter->type, "ptr")
               ? hg_word_size()
               : 32;
}

static void write_too_large(Scene *scene)
{
    int64_t largest = lab.says.largest_request;
    /* A negative number is a huge one to an unsigned type. Adding a header to it wraps round. */
    int64_t wraps = bits_of(&lab.says.calls.malloc.parameters[0]) == 64 ? G_MAXINT64 : G_MAXINT32;
    const int64_t sizes[] = {largest != NUMBER_OPEN ? largest + 1 : -scene_unit(), -1, -9, wraps};
    for (size_t i = 0; i < G_N_ELEMENTS(sizes); i++) {
        begin_with(scene, (int[]){-1, 1, 0});
        scene_malloc(scene, sizes[i]);
        scene_carry_on(scene);
    }
    if (largest != NUMBER_OPEN && largest <= LARGEST_TRIED) {
        scene_begin(scene);
        scene_malloc(scene, largest);
    }
}

static void write_calloc_overflow(Scene *scene)
{
    int64_t quarter = (int64_t)1 << (bits_of(&lab.says.calls.calloc.parameters[0]) - 2);
    for (int order = 0; order < 2; order++) {
        scene_begin(scene);
        scene_request(scene, HEAP_CALLOC, 2, 8);
        scene_request(scene, HEAP_CALLOC, order == 0 ? quarter + 2 : 4, order == 0 ? 4 : quarter + 2);
        scene_carry_on(scene);
    }
}

static void write_out_of_memory(Scene *scene)
{
    int64_t too_much = description_is_fixed(&lab.says) ? lab.says.memory.size + 4096 : 2 * scene_bulk(scene);
    const uint32_t codes[] = {HEAP_MALLOC, HEAP_REALLOC, HEAP_CALLOC};
    const bool has_call[] = {true, lab_judges(RULE_REALLOC), lab_judges(RULE_CALLOC)};
    for (size_t i = 0; i < G_N_ELEMENTS(codes); i++) {
        if (!has_call[i] || (lab.says.largest_request != NUMBER_OPEN && too_much > lab.says.largest_request))
            continue;
        begin_with(scene, (int[]){1, 1, 0});
        hg_add(scene->script, HEAP_DENY_MEMORY, 0);
        hg_add(scene->script, codes[i], codes[i] == HEAP_REALLOC ? 0 : scene->names++, too_much,
               codes[i] == HEAP_CALLOC);
        hg_add(scene->script, HEAP_ALLOW_MEMORY, 0);
        scene_carry_on(scene);
    }
    /* To the very end of the heap, which the last block must not run past. */
    begin_with(scene, (int[]){1, 0});
    scene_plug(scene);
    hg_add(scene->script, HEAP_DENY_MEMORY, 0);
    for (int64_t size = 2 * scene_unit(); size > 0; size = size * 2 / 3) {
        scene_malloc(scene, size);
        scene_malloc(scene, size);
    }
    scene_free(scene, 0);
    scene_malloc(scene, scene_unit());
}

static void write_free_result(Scene *scene)
{
    begin_with(scene, (int[]){-1, -1, 1, -1, 0});
    scene_free(scene, 2);
}

static void write_wrong_free(Scene *scene, const int *units, uint32_t code, int64_t block)
{
    begin_with(scene, units);
    hg_add(scene->script, code, block);
    scene_carry_on(scene);
}

static void write_free_null(Scene *scene)
{
    write_wrong_free(scene, (int[]){1, 0}, HEAP_FREE_NULL, 0);
}

static void write_double_free(Scene *scene)
{
    write_wrong_free(scene, (int[]){1, -1, 1, 0}, HEAP_FREE_AGAIN, 1);
    write_wrong_free(scene, (int[]){1, -1, -1, 1, 0}, HEAP_FREE_AGAIN, 2);
}

static void write_bad_free(Scene *scene)
{
    write_wrong_free(scene, (int[]){1, 0}, HEAP_FREE_FOREIGN, 0);
    write_wrong_free(scene, (int[]){1, 1, 0}, HEAP_FREE_INSIDE, 0);
}

static void write_init_again(Scene *scene)
{
    for (int frees = -1; frees <= 1; frees += 2) {
        begin_with(scene, (int[]){2, frees, 3, frees * 2, 1, 0});
        hg_add(scene->script, HEAP_INIT, 0);
        scene_carry_on(scene);
        scene_malloc(scene, 4 * scene_unit());
    }
}

static void write_statistics(Scene *scene)
{
    scene_begin(scene);
    for (int64_t size = 1; size < 48; size += description_is_fixed(&lab.says) ? 2 : 1)
        scene_malloc(scene, size);
    hg_add(scene->script, HEAP_STATISTICS, 0);
    int64_t count = scene->names;
    for (int64_t first = 0; first < 2; first++) {
        for (int64_t block = first; block < count; block += 2)
            scene_free(scene, block);
        hg_add(scene->script, HEAP_STATISTICS, 0);
    }
    begin_with(scene, (int[]){-6, 1, -2, 1, 0});
    for (int64_t units = 2; units > 0; units--) {
        scene_malloc(scene, units * scene_unit());
        hg_add(scene->script, HEAP_STATISTICS, 0);
    }
    for (int64_t block = 1; block < scene->names; block += block < 3 ? 2 : 1)
        scene_free(scene, block);
    hg_add(scene->script, HEAP_STATISTICS, 0);
}

static void write_long_run(Scene *scene)
{
    int64_t many = lab.says.memory.size != NUMBER_OPEN ? MIN(MANY_BLOCKS, lab.says.memory.size / 256) : MANY_BLOCKS;
    begin_with(scene, (int[]){1, 0});
    hg_add(scene->script, HEAP_CHURN, CHURN_ROUNDS, 4, scene_unit());
    scene->script->heavy = true;
    begin_with(scene, (int[]){1, 0});
    hg_add(scene->script, HEAP_CHURN, 2, many, 24);
    scene->script->heavy = true;
}

static void write_threads(Scene *scene)
{
    /* 'm' allocates; a digit frees that block; '|' starts the next thread. */
    static const char *const cases[] = {"m|m", "mm|m", "m|1", "1|3", "1m|3m"};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        bool has_free_blocks = i % 2 == 1 && prototype_exists(&lab.says.calls.free);
        if (!has_free_blocks && i / 2 > 1)
            continue;
        begin_with(scene, has_free_blocks ? (int[]){-3, 1, -1, 1, 1, 0} : (int[]){1, 0});
        uint32_t thread = 1;
        for (const char *call = cases[i / 2]; *call != '\0'; call++) {
            if (*call == '|')
                thread++;
            else if (*call == 'm')
                hg_add_on(scene->script, thread, HEAP_MALLOC, scene->names++, scene_unit());
            else
                hg_add_on(scene->script, thread, HEAP_FREE, *call - '0');
        }
        scene_carry_on(scene);
    }
}

static void write_utilisation(Scene *scene)
{
    for (int i = 0; i < WORKLOAD_PROGRAMS; i++)
        g_ptr_array_add(scene->scripts, workload_program(i));
}

static void write_memcheck(Scene *scene)
{
    begin_with(scene, (int[]){-3, 1, -1, -1, 1, -1, 0});
    scene_carry_on(scene);
    if (lab_judges(RULE_CALLOC))
        scene_request(scene, HEAP_CALLOC, 3, 7);
    if (lab_judges(RULE_REALLOC)) {
        resize(scene, 1, 5 * scene_unit());
        resize(scene, 1, scene_unit());
    }
    scene_free(scene, 4);
    scene_carry_on(scene);
}

void scenarios_of_calls(Scene *scene, HeapRule rule)
{
    static void (*const writers[RULE_COUNT])(Scene *) = {
        [RULE_MAPPED] = write_mapped,
        [RULE_CALLOC] = write_calloc,
        [RULE_REALLOC] = write_realloc,
        [RULE_REALLOC_IN_PLACE] = write_in_place,
        [RULE_REALLOC_NULL] = write_realloc_null,
        [RULE_REALLOC_ZERO] = write_realloc_zero,
        [RULE_ZERO_SIZE] = write_zero_size,
        [RULE_TOO_LARGE] = write_too_large,
        [RULE_CALLOC_OVERFLOW] = write_calloc_overflow,
        [RULE_OUT_OF_MEMORY] = write_out_of_memory,
        [RULE_FREE_RESULT] = write_free_result,
        [RULE_FREE_NULL] = write_free_null,
        [RULE_DOUBLE_FREE] = write_double_free,
        [RULE_BAD_FREE] = write_bad_free,
        [RULE_INIT_AGAIN] = write_init_again,
        [RULE_STATISTICS] = write_statistics,
        [RULE_LONG_RUN] = write_long_run,
        [RULE_THREADS] = write_threads,
        [RULE_UTILISATION] = write_utilisation,
        [RULE_MEMCHECK] = write_memcheck,
    };
    if (writers[rule] != NULL)
        writers[rule](scene);
}
