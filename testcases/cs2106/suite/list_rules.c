/* The rules of the list allocators: ex1 (statistics) and ex2 (best fit). */
#include "first_fit.h"

#define KINDS_STATISTICS (KINDS_FIGURES | KINDS(KIND_DISTURBED))

/* Each script prints the statistics once, so that a fault in printing them twice fails only its own check. No request
 * has a choice of holes. */
static const char *const reports[] = {
    "setup 1024; malloc a 40; statistics",
    "setup 1024; statistics",
    "setup 1024; malloc a 1024; statistics",
    "setup 1024; malloc a 40; malloc b 80; malloc c 120; free a; free b; statistics",
    "setup 512; malloc a 4; malloc b 500; malloc c 8; free b; statistics",
    "setup 1024; malloc a 100; malloc b 924; free a; malloc c 60; malloc d 40; free b; statistics",
    "setup 1024; malloc a 1000; malloc b 40; statistics",
    "setup 65536; malloc a 4; statistics",
    "setup 65536; malloc a 65536; statistics",
    NULL,
};

static const char *const repeated_reports[] = {
    "setup 1024; malloc a 40; statistics; statistics",
    "setup 1024; statistics; malloc a 40; malloc b 80; statistics; free a; statistics",
    NULL,
};

/* Every path through the given functions: a split, an exact fit, a failure and a free. */
static const char every_path[] = "setup 1024; malloc a 40; malloc b 80; malloc c 40; free a; malloc d 40; free b; "
                                 "malloc e 8; statistics; malloc f 1000; malloc g 864; statistics";

static void try_list_workloads(HgRule *rule, Workload workload, int rounds)
{
    for (int round = 0; round < rounds; round++)
        try_workload(rule, workload, "setup %d", 4 * (int)hg_random(rule, 128, 1024));
}

static const Workload with_reports = {
    .requests = 24, .free_percent = 45, .share = 12, .overfill = true, .statistics = true};

static const Charge ex1_charges[] = {
    {"occupied", KINDS(KIND_OCCUPIED), 0, reports},
    {"holes", KINDS(KIND_HOLES), 0, reports},
    {"repeat", KINDS(KIND_DISTURBED), 0, repeated_reports},
    {"repeat", KINDS_FIGURES, WHEN_REPEATED, NULL},
    FIRST_FIT_CHARGE,
    {"wording", KINDS(KIND_WORDING), 0, SCRIPTS(every_path)},
    {0},
};
static const Exercise ex1 = {"ex1", POLICY_FIRST_FIT, false, ex1_charges};
static const HgModel ex1_model = MODEL_OF(ex1);

HG_RULE(ex1, occupied, .model = &ex1_model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex1, holes, .model = &ex1_model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex1, repeat, .model = &ex1_model)
{
    try_fixed_scripts(rule);
    try_list_workloads(rule, with_reports, 4);
}

HG_RULE(ex1, first_fit, .model = &ex1_model)
{
    try_first_fit(rule);
}

HG_RULE(ex1, wording, .model = &ex1_model, .excused = true)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex1, memcheck, .model = &ex1_model, .memcheck = true)
{
    hg_try_text(rule, "%s", every_path);
}

/* Holes are never merged, so neighbouring blocks can be freed into separate holes. In most scripts first fit
 * chooses wrongly, so that the starter passes no rule about the choice. */
static const Charge ex2_charges[] = {
    {"best-fit", KINDS(KIND_SETUP) | KINDS(KIND_ALLOCATE), 0,
     SCRIPTS("setup 1024; malloc a 80; malloc b 40; free a; free b; malloc c 20",
             "setup 1024; malloc a 40; malloc b 80; free a; free b; malloc c 20",
             "setup 1024; malloc a 1000; free a; malloc b 8",
             "setup 1024; malloc a 80; malloc b 120; malloc c 40; free a; free b; free c; malloc d 20",
             "setup 1024; malloc a 120; malloc b 40; malloc c 80; free a; free b; free c; malloc d 20",
             "setup 1024; malloc a 16; malloc b 48; malloc c 44; free a; free b; free c; malloc d 40",
             "setup 1024; malloc a 80; malloc b 40; free a; malloc c 20; malloc d 20; malloc e 60")},
    {"best-fit-tie", KINDS(KIND_TIE), 0,
     SCRIPTS("setup 1024; malloc a 80; malloc b 40; malloc c 40; free a; free b; free c; malloc d 20",
             "setup 1024; malloc a 80; malloc b 40; malloc c 40; free c; free b; free a; malloc d 20",
             "setup 1024; malloc a 80; malloc b 40; malloc c 40; free a; free b; free c; malloc d 40",
             "setup 1024; malloc a 944; malloc b 40; free a; free b; malloc c 20",
             "setup 1024; malloc a 40; malloc b 40; free a; free b; malloc c 20")},
    {"exact-fit", KINDS(KIND_ALLOCATE), WHEN_EXACT,
     SCRIPTS("setup 1024; malloc a 80; malloc b 40; free a; free b; malloc c 40",
             "setup 1024; malloc a 40; malloc b 80; free a; free b; malloc c 40",
             "setup 1024; malloc a 1000; free a; malloc b 24",
             "setup 1024; malloc a 44; malloc b 40; malloc c 44; free a; free b; free c; malloc d 40",
             "setup 1024; malloc a 1024")},
    {"full-heap", KINDS(KIND_FULL) | KINDS(KIND_OVERSIZED), 0,
     SCRIPTS("setup 1024; malloc a 1000; malloc b 28; malloc c 20", "setup 1024; malloc a 1028; malloc b 40",
             "setup 1024; malloc a 600; free a; malloc b 604", "setup 1024; malloc a 1000; malloc b 24; malloc c 4",
             "setup 1024; malloc a 40; malloc b 16777216; malloc c 40")},
    {"free", KINDS_FREE, 0,
     SCRIPTS("setup 1024; malloc a 40; free a", "setup 65536; malloc a 40000; malloc b 40; free b",
             "setup 1024; malloc a 40; malloc b 80; malloc c 120; free a; free c; free b")},
    {"large-heap", KINDS(KIND_ALLOCATE), WHEN_LARGE,
     SCRIPTS("setup 65536; malloc a 4", "setup 65536; malloc a 33000; free a; malloc b 20000; malloc c 32996")},
    {"statistics", KINDS_STATISTICS, 0, reports},
    {"statistics", 0, 0, repeated_reports},
    {"wording", KINDS(KIND_WORDING), 0, SCRIPTS(every_path)},
    {0},
};
static const Exercise ex2 = {"ex2", POLICY_BEST_FIT, false, ex2_charges};
static const HgModel ex2_model = MODEL_OF(ex2);

/* More holes than a table of a round size holds, with the best one last. */
static void try_many_holes(HgRule *rule)
{
    const int holes = 104;
    if (!hg_undecided(rule))
        return;
    HgScript *script = script_from(rule, "setup 4096");
    for (int block = 0; block < holes; block++)
        hg_add(script, OP_MALLOC, block, block < holes - 1 ? 12 : 8);
    for (int block = 0; block < holes; block++)
        hg_add(script, OP_FREE, block);
    hg_add(script, OP_MALLOC, holes, 4);
    hg_try_generated(rule, script);
}

HG_RULE(ex2, best_fit, .model = &ex2_model)
{
    try_fixed_scripts(rule);
    try_many_holes(rule);
    try_list_workloads(rule, (Workload){.requests = 36, .free_percent = 50, .share = 24}, 6);
    try_workload(rule, (Workload){.requests = 150, .free_percent = 50, .share = 40}, "setup 4096");
}

HG_RULE(ex2, best_fit_tie, .model = &ex2_model)
{
    try_fixed_scripts(rule);
    try_list_workloads(rule, (Workload){.requests = 30, .free_percent = 55, .share = 16, .few_sizes = true}, 3);
}

HG_RULE(ex2, exact_fit, .model = &ex2_model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex2, full_heap, .model = &ex2_model)
{
    try_fixed_scripts(rule);
    try_list_workloads(rule, (Workload){.requests = 30, .free_percent = 35, .share = 4, .overfill = true}, 3);
}

HG_RULE(ex2, free, .model = &ex2_model)
{
    try_fixed_scripts(rule);
    try_list_workloads(rule, (Workload){.requests = 12, .share = 12, .drain = true}, 1);
}

HG_RULE(ex2, large_heap, .model = &ex2_model)
{
    try_fixed_scripts(rule);
    try_workload(rule, (Workload){.requests = 30, .free_percent = 50, .share = 6}, "setup 65536");
}

HG_RULE(ex2, statistics, .model = &ex2_model)
{
    try_fixed_scripts(rule);
    try_list_workloads(rule, with_reports, 2);
}

HG_RULE(ex2, wording, .model = &ex2_model, .excused = true)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex2, memcheck, .model = &ex2_model, .memcheck = true)
{
    hg_try_text(rule, "%s", every_path);
}
