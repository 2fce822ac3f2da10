/* The rules for "Sequential Operations". Each fixed script reaches its situation by the plainest calls. It then makes
 * one more call, which shows a lock that was not released or a link that was not updated. */
#include "review.h"
#include "scripts.h"

#define MODEL(...)                                                                                                     \
    (&(const HgModel){.op_types = op_types,                                                                            \
                      .op_type_count = OP_COUNT,                                                                       \
                      .is_valid = is_sequential,                                                                       \
                      .judge = review_trace,                                                                           \
                      .measure = style_measure,                                                                        \
                      .write = script_write,                                                                           \
                      .simplify = script_simplify,                                                                     \
                      .data = &(const Focus){__VA_ARGS__}})

/* Chunks of threads 0 to 3 at 0, 10, 30 and 60, and 25 free bytes at 75. */
#define FOUR_CHUNKS "init 100; malloc 0 10; malloc 1 20; malloc 2 30; malloc 3 15; "

enum {
    AIM_SUCCESS = AIM(AT_SPLIT) | AIM(AT_EXACT_FIT) | AIM(AT_FREE) | AIM(AT_MERGE_NEXT),
    AIM_FAILURE = AIM(AT_NO_ROOM) | AIM(AT_WRONG_OWNER) | AIM(AT_WRONG_INDEX)
};

static const char *const splits[] = {
    "init 100; malloc 0 40",
    "init 100; malloc 3 40; malloc 1 25; malloc 3 7",
    "init 100; malloc 1 99",
    "init 100; malloc 2 1; malloc 0 1",
    "init 250; malloc 12 130; malloc 5 110",
    NULL,
};

static const char *const choices[] = {
    "init 100; malloc 0 50; malloc 1 30; free 0 0; malloc 2 10",
    "init 100; malloc 0 20; malloc 1 10; free 0 0; malloc 2 10; malloc 3 5",
    "init 100; malloc 0 20; malloc 1 10; free 0 0; malloc 2 21; malloc 3 19",
    "init 100; malloc 0 50; malloc 1 30; free 0 0; malloc 2 20",
    (FOUR_CHUNKS "free 0 0; free 2 30; malloc 4 11; malloc 4 5"),
    "init 100; malloc 0 20; malloc 1 10; malloc 2 20; malloc 3 45; free 0 0; free 2 30; malloc 4 10",
    "init 100; malloc 0 20; malloc 1 10; malloc 2 20; malloc 3 45; free 2 30; free 0 0; malloc 4 10",
    NULL,
};

static const char *const exact_fits[] = {
    "init 100; malloc 0 100",
    "init 1; malloc 4 1",
    "init 100; malloc 0 40; malloc 1 60",
    "init 100; malloc 0 40; malloc 1 50; free 0 0; malloc 2 40; malloc 3 5",
    (FOUR_CHUNKS "free 2 30; malloc 4 30; malloc 4 5"),
    NULL,
};

static const char *const refusals[] = {
    "init 100; malloc 0 101; malloc 1 40",
    "init 100; malloc 3 60; malloc 1 41; malloc 1 39",
    "init 100; malloc 0 30; malloc 1 40; free 0 0; malloc 2 31; malloc 2 60; malloc 2 10",
    "init 100; malloc 0 40; malloc 1 1000000000; malloc 1 10",
    "init 100; malloc 0 100; malloc 1 1; malloc 1 1",
    NULL,
};

static const char *const frees[] = {
    "init 100; malloc 0 40; malloc 1 20; free 0 0; malloc 2 50",
    (FOUR_CHUNKS "free 1 10; malloc 4 22"),
    "init 100; malloc 5 10; malloc 5 10; malloc 5 10; malloc 5 10; free 5 20; free 5 0",
    "init 100; malloc 0 1; malloc 1 1; malloc 2 1; free 1 1",
    NULL,
};

static const char *const merges_with_next[] = {
    "init 100; malloc 0 40; free 0 0; malloc 1 50",
    "init 100; malloc 0 40; malloc 1 20; free 1 40; free 0 0",
    (FOUR_CHUNKS "free 2 30; free 1 10; free 0 0; malloc 4 55"),
    NULL,
};

static const char *const merges_with_previous[] = {
    (FOUR_CHUNKS "free 0 0; free 1 10; malloc 4 28"),
    (FOUR_CHUNKS "free 1 10; free 2 30; malloc 4 45"),
    (FOUR_CHUNKS "free 0 0; free 1 10; free 2 30"),
    /* The free chunk before it is the rest of a split. */
    "init 100; malloc 0 40; malloc 1 20; malloc 2 35; free 0 0; malloc 3 10; free 1 40",
    NULL,
};

static const char *const merges_with_both[] = {
    "init 100; malloc 0 40; malloc 1 20; free 0 0; free 1 40; malloc 2 90",
    (FOUR_CHUNKS "free 0 0; free 2 30; free 1 10; free 3 60"),
    (FOUR_CHUNKS "free 2 30; free 3 60; malloc 4 60"),
    "init 200; malloc 0 10; malloc 1 20; malloc 2 30; malloc 3 15; malloc 4 5; free 3 60; free 1 10; free 2 30",
    NULL,
};

static const char *const last_nodes[] = {
    "init 100; malloc 0 100; free 0 0; malloc 1 30",
    "init 100; malloc 0 40; malloc 1 60; free 1 40; malloc 2 10",
    "init 100; malloc 0 40; malloc 1 60; free 0 0; free 1 40; malloc 2 70",
    "init 100; malloc 0 10; malloc 1 30; malloc 2 60; free 1 10; free 2 40; malloc 3 70",
    NULL,
};

static const char *const wrong_owners[] = {
    "init 100; malloc 0 40; free 1 0; malloc 1 10",
    "init 100; malloc 1 40; free 0 0; malloc 1 10",
    "init 100; malloc 0 40; malloc 1 20; free 1 0; free 0 40; malloc 1 10",
    NULL,
};

static const char *const wrong_indexes[] = {
    "init 100; free 0 0; malloc 0 10",
    "init 100; malloc 0 40; free 0 1; free 0 39; malloc 0 10",
    "init 100; malloc 0 40; free 0 40; free 0 70; malloc 0 10",
    "init 100; malloc 0 40; free 0 100; free 0 5000; malloc 0 10",
    "init 100; malloc 0 40; malloc 0 20; free 0 20; free 0 41; malloc 0 10",
    "init 100; malloc 0 40; malloc 1 20; free 0 0; free 0 0; malloc 0 10",
    "init 100; malloc 0 40; malloc 1 20; free 1 40; free 1 40; malloc 0 10",
    NULL,
};

static const char *const *const lists_and_results[] = {
    splits,           choices,    exact_fits,   refusals,      frees, merges_with_next, merges_with_previous,
    merges_with_both, last_nodes, wrong_owners, wrong_indexes,
};

static bool is_sequential(HgRule *rule, const HgScript *script)
{
    for (size_t i = 0; i < script->count; i++) {
        if (script->ops[i].thread != 0)
            return false;
    }
    return script_is_valid(rule, script);
}

static void try_each(HgRule *rule, const char *const *scripts)
{
    for (; *scripts != NULL; scripts++)
        hg_try_text(rule, "%s", *scripts);
}

HG_RULE(allocator, init, .model = MODEL(.aim = AIM(AT_INIT)))
{
    hg_try_text(rule, "init 100");
    hg_try_text(rule, "init 37");
}

HG_RULE(allocator, split, .model = MODEL(.aim = AIM(AT_SPLIT)))
{
    try_each(rule, splits);
}

HG_RULE(allocator, first_fit, .model = MODEL(.aim = AIM_CHOICE, .surface = true))
{
    try_each(rule, choices);
}

HG_RULE(allocator, exact_fit, .model = MODEL(.aim = AIM(AT_EXACT_FIT)))
{
    try_each(rule, exact_fits);
}

HG_RULE(allocator, no_room, .model = MODEL(.aim = AIM(AT_NO_ROOM)))
{
    try_each(rule, refusals);
}

HG_RULE(allocator, free, .model = MODEL(.aim = AIM(AT_FREE)))
{
    try_each(rule, frees);
}

HG_RULE(allocator, merge_next, .model = MODEL(.aim = AIM(AT_MERGE_NEXT)))
{
    try_each(rule, merges_with_next);
}

HG_RULE(allocator, merge_previous, .model = MODEL(.aim = AIM(AT_MERGE_PREVIOUS)))
{
    try_each(rule, merges_with_previous);
}

HG_RULE(allocator, merge_both, .model = MODEL(.aim = AIM(AT_MERGE_BOTH)))
{
    try_each(rule, merges_with_both);
}

/* Only an exact fit makes the last node a used one. */
HG_RULE(allocator, last_node, .model = MODEL(.aim = AIM(AT_LAST_NODE)), .excused = true)
{
    try_each(rule, last_nodes);
}

HG_RULE(allocator, wrong_owner, .model = MODEL(.aim = AIM(AT_WRONG_OWNER)))
{
    try_each(rule, wrong_owners);
}

HG_RULE(allocator, wrong_index, .model = MODEL(.aim = AIM(AT_WRONG_INDEX)))
{
    try_each(rule, wrong_indexes);
}

/* The scripts above can fail the next five checks too. These rules' own scripts only make sure that there was something
 * to judge. */
HG_RULE(allocator, results, .model = MODEL(.aim = AIM_SUCCESS, .surface = true))
{
    hg_try_text(rule, "init 100; malloc 3 40; malloc 2 10; free 3 0");
}

HG_RULE(allocator, success_message, .model = MODEL(.aim = AIM_SUCCESS, .surface = true))
{
    hg_try_text(rule, "init 100; malloc 3 40; malloc 2 10; free 2 40");
}

HG_RULE(allocator, failure_message, .model = MODEL(.aim = AIM_FAILURE, .surface = true))
{
    hg_try_text(rule, "init 100; malloc 3 120");
    hg_try_text(rule, "init 100; free 3 20");
}

HG_RULE(allocator, layout_printed, .model = MODEL(.aim = AIM_SUCCESS, .surface = true))
{
    hg_try_text(rule, "init 100; malloc 3 40; print; print; free 3 0");
}

HG_RULE(allocator, layout_format, .model = MODEL(.aim = AIM_SUCCESS, .surface = true))
{
    hg_try_text(rule, "init 100; malloc 3 40");
}

static bool fixed_scripts_are_sound(HgRule *rule)
{
    for (size_t i = 0; i < G_N_ELEMENTS(lists_and_results); i++) {
        for (const char *const *text = lists_and_results[i]; *text != NULL; text++) {
            g_autoptr(HgScript) script = hg_script_of(rule, "%s", *text);
            if (!review_is_sound(rule, script))
                return false;
        }
    }
    return true;
}

/* Long runs wait until the short scripts pass. Otherwise a known fault would cost marks twice, or depending on the
 * seed. */
HG_RULE(allocator, long_runs, .model = MODEL(.aim = AIM_ANY, .keeps_faults = true))
{
    static const Workload workloads[] = {
        {.heap_size = 100, .largest_request = 30, .ids = 5, .calls = 120},
        {.heap_size = 12, .largest_request = 3, .ids = 2, .calls = 120},
        {.heap_size = 60, .largest_request = 8, .ids = 3, .calls = 120},
        {.heap_size = 4000, .largest_request = 60, .ids = 50, .calls = 120},
        {.heap_size = 1000000, .largest_request = 200000, .ids = 100000, .calls = 40},
    };
    if (!fixed_scripts_are_sound(rule)) {
        hg_remark(rule, "Long runs are tried once the short ones give the right lists and results.");
        return;
    }
    hg_try_text(rule, "init 1000000; malloc 70000 600000; malloc 300 100000; free 70000 0; free 300 600000");
    hg_try_text(rule, "init 50000001; malloc 0 30000001; malloc 1 20000001; malloc 1 20000000; free 1 30000001");
    HgScript *crowd = hg_script_of(rule, "init 130");
    for (int i = 0; i < 130; i++)
        hg_add(crowd, OP_MALLOC, i, 1);
    hg_add(crowd, OP_FREE, 129, 129);
    hg_try(rule, crowd);
    for (size_t i = 0; i < G_N_ELEMENTS(workloads) && hg_undecided(rule); i++)
        hg_try_generated(rule, script_generate(rule, workloads[i]));
}

/* Every situation, and each kind of merge next to a node that an earlier split or merge has touched. */
HG_RULE(allocator, memcheck, .model = MODEL(.aim = AIM_ANY), .memcheck = true, .excused = true)
{
    hg_try_text(rule, FOUR_CHUNKS "free 1 10; free 0 0; free 2 30; malloc 4 20; malloc 5 20; free 4 0; free 5 20; "
                                  "free 3 60; malloc 0 30; malloc 1 30; malloc 2 40; malloc 3 5; free 3 0; free 0 7; "
                                  "free 0 500; free 1 30; malloc 1 30; free 2 60; malloc 2 40; free 1 30; free 2 60; "
                                  "free 0 0; malloc 0 100; free 0 0");
}
