/* The rules of ex4: a buddy allocator for any heap size, with a smallest and a largest partition.
 * Scripts that are not about the limits choose limits that change nothing. */
#include "generate.h"

static const char every_path[] =
    "setup-limited 1200 32 512; statistics; malloc a 4; malloc b 20; malloc c 32; malloc d 512; malloc e 300; "
    "malloc f 100; statistics; free b; free d; free a; free e; free c; malloc g 200; free g; statistics; "
    "malloc h 516; malloc i 4096";

static const Charge charges[] = {
    {"any-size", KINDS(KIND_SETUP), 0,
     SCRIPTS("setup-limited 1200 1 1024", "setup-limited 1024 1 1024", "setup-limited 1023 1 512",
             "setup-limited 4000 1 2048", "setup-limited 257 1 256", "setup-limited 100000 1 65536")},
    {"setup-limits", KINDS(KIND_SETUP), WHEN_LIMITED,
     SCRIPTS("setup-limited 1200 32 512", "setup-limited 1056 32 1024", "setup-limited 1055 32 1024",
             "setup-limited 1024 16 256", "setup-limited 1200 8 128", "setup-limited 200 64 64",
             "setup-limited 32 32 32", "setup-limited 70000 256 4096")},
    {"roomy-limit", KINDS(KIND_SETUP) | KINDS_MALLOC | KINDS_FREE, WHEN_ROOMY,
     SCRIPTS("setup-limited 1200 16 2048; malloc a 1000; malloc b 100; free a; free b",
             "setup-limited 1200 16 2048; malloc a 100; malloc b 300", "setup-limited 256 8 512; malloc a 256; free a",
             "setup-limited 256 8 512; malloc a 40; free a; malloc b 260",
             "setup-limited 400 8 4096; malloc a 400; malloc b 2000; malloc c 256; free c",
             "setup-limited 1024 4 1048576; malloc a 4; free a; malloc b 70000")},
    {"smallest", KINDS_MALLOC | KINDS_FREE, WHEN_SMALL,
     SCRIPTS("setup-limited 1024 32 1024; malloc a 4; malloc b 16; free a; free b",
             "setup-limited 1024 64 1024; malloc a 32; malloc b 32; free a",
             "setup-limited 1152 64 1024; malloc a 4; malloc b 64; malloc c 68; free b; free a",
             "setup-limited 128 64 128; malloc a 4; malloc b 4; malloc c 4; free b; malloc d 8")},
    {"largest", KINDS(KIND_OVERSIZED), 0,
     SCRIPTS("setup-limited 1024 4 256; malloc a 260; malloc b 256",
             "setup-limited 1200 16 512; malloc a 1024; malloc b 300",
             "setup-limited 1024 4 128; malloc a 1000; malloc b 128; malloc c 128",
             "setup-limited 1024 4 1024; malloc a 1028; malloc b 1024",
             "setup-limited 1024 4 512; malloc a 16777216; malloc b 4")},
    {"largest", KINDS_ALLOCATE, WHEN_LARGEST, NULL},
    {"largest-merge", KINDS_FREE, WHEN_LARGEST,
     SCRIPTS("setup-limited 1024 4 512; malloc a 512; free a; malloc b 500; malloc c 500",
             "setup-limited 1200 16 512; malloc a 200; free a",
             "setup-limited 1024 4 256; malloc a 200; malloc b 200; free a; free b",
             "setup-limited 1024 4 128; malloc a 100; malloc b 100; malloc c 100; free c; free b; free a",
             "setup-limited 256 64 64; malloc a 64; malloc b 64; free b; free a")},

    {"allocate", KINDS_ALLOCATE, 0,
     SCRIPTS("setup-limited 1200 1 1024; malloc a 4; malloc b 20; malloc c 100; malloc d 100",
             "setup-limited 1536 4 1024; malloc a 200; malloc b 256; malloc c 260",
             "setup-limited 1024 4 1024; malloc a 12; malloc b 40; malloc c 320",
             "setup-limited 1024 4 1024; malloc a 64; malloc b 64; malloc c 64; free a; malloc d 16; malloc e 64",
             "setup-limited 1280 4 1024; malloc a 8; malloc b 16; malloc c 8")},
    {"full-heap", KINDS(KIND_FULL), 0,
     SCRIPTS("setup-limited 1200 4 1024; malloc a 500; malloc b 500; malloc c 132; malloc d 100",
             "setup-limited 1024 4 1024; malloc a 500; malloc b 500; malloc c 4",
             "setup-limited 1024 4 1024; malloc a 4; malloc b 1024; malloc c 40")},
    {"free", KINDS_FREE, 0,
     SCRIPTS("setup-limited 1200 4 1024; malloc a 100; malloc b 16; free a; free b",
             "setup-limited 1200 4 1024; malloc a 40; malloc b 300; free a; free b",
             "setup-limited 1024 4 1024; malloc a 100; malloc b 100; free a; free b",
             "setup-limited 1024 4 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; free a; free c; free d",
             "setup-limited 1024 4 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; free c; free b; free a")},
    {"large-heap", KINDS_MALLOC | KINDS_FREE, WHEN_LARGE,
     SCRIPTS("setup-limited 1048576 4 1048576; malloc a 4; free a",
             "setup-limited 70000 4 65536; malloc a 4000; malloc b 40; free a; free b",
             "setup-limited 100000 4 65536; malloc a 8192; malloc b 8192; malloc c 20000; free a; free c; free b")},
    {"tiny", KINDS_MALLOC | KINDS_FREE | KINDS_FIGURES, WHEN_TINY,
     SCRIPTS("setup-limited 1024 1 1024; malloc a 1; statistics; malloc b 2; malloc c 3; free a; free c; free b",
             "setup-limited 1027 1 1024; malloc a 1; malloc b 1; statistics; free a; free b",
             "setup-limited 1024 2 1024; malloc a 1; malloc b 2; free a",
             "setup-limited 1024 8 1024; malloc a 1; malloc b 9; statistics; free a; free b")},

    {"free-statistics", KINDS(KIND_HOLES) | KINDS(KIND_DISTURBED), 0,
     SCRIPTS("setup-limited 1200 1 1024; statistics; statistics", "setup-limited 1200 32 512; statistics",
             "setup-limited 1027 1 1024; statistics", "setup-limited 1024 16 256; malloc a 16; statistics",
             "setup-limited 400 8 4096; statistics", "setup-limited 1200 4 1024; malloc a 40; free a; statistics")},
    {"fragmentation", KINDS(KIND_WASTE), 0,
     SCRIPTS("setup-limited 1200 4 1024; malloc a 12; malloc b 100; statistics",
             "setup-limited 1024 32 1024; malloc a 4; statistics",
             "setup-limited 1024 32 1024; malloc a 40; malloc b 44; statistics; free a; statistics",
             "setup-limited 1024 32 1024; malloc a 4; malloc b 8; free a; statistics",
             "setup-limited 1024 4 256; malloc a 200; statistics; malloc b 300; statistics",
             "setup-limited 256 4 256; malloc a 100; malloc b 200; statistics",
             "setup-limited 1024 16 1024; statistics; malloc a 600; statistics")},

    {"wording", KINDS(KIND_WORDING) | KINDS(KIND_LEVELS), 0, SCRIPTS(every_path)},
    {0},
};
static const Exercise ex4 = {"ex4", POLICY_BUDDY, true, charges};
static const HgModel model = MODEL_OF(ex4);

/* The fixed scripts, then a workload on heaps of any size. The largest partition is the heap's first one, halved
 * `halvings` times; a negative number doubles it. */
static void try_with(HgRule *rule, Workload workload, int smallest, int halvings, int rounds)
{
    try_fixed_scripts(rule);
    for (int round = 0; round < rounds; round++) {
        int size = (int)hg_random(rule, 1024, 4096);
        try_workload(rule, workload, "setup-limited %d %d %d", size, smallest, 1 << (level_of(size) - halvings));
    }
}

static const Workload churn = {.requests = 30, .free_percent = 45, .share = 8, .drain = true};

HG_RULE(ex4, any_size, .model = &model)
{
    try_with(rule, (Workload){.share = 1}, 1, 0, 4);
}

HG_RULE(ex4, setup_limits, .model = &model)
{
    try_fixed_scripts(rule);
    for (int round = 0; round < 8; round++) {
        int smallest = 1 << hg_random(rule, 1, 7);
        int largest = smallest << hg_random(rule, 0, 4);
        int size = (int)hg_random(rule, largest, INT64_C(12) * largest);
        try_workload(rule, (Workload){.share = 1}, "setup-limited %d %d %d", size, smallest, largest);
    }
}

HG_RULE(ex4, roomy_limit, .model = &model)
{
    try_with(rule, churn, 8, -2, 1);
}

HG_RULE(ex4, smallest, .model = &model)
{
    try_with(rule, churn, 64, 0, 2);
}

HG_RULE(ex4, largest, .model = &model)
{
    try_with(rule, (Workload){.requests = 16, .share = 1, .overfill = true}, 4, 3, 2);
}

HG_RULE(ex4, largest_merge, .model = &model)
{
    try_with(rule, churn, 16, 3, 3);
}

HG_RULE(ex4, allocate, .model = &model)
{
    try_with(rule, (Workload){.requests = 20, .share = 8}, 4, 0, 2);
}

HG_RULE(ex4, full_heap, .model = &model)
{
    try_with(rule, (Workload){.requests = 24, .free_percent = 25, .share = 2, .overfill = true}, 16, 1, 2);
}

HG_RULE(ex4, free, .model = &model)
{
    try_with(rule, churn, 4, 0, 2);
    try_workload(rule, (Workload){.requests = 120, .free_percent = 48, .share = 48, .drain = true},
                 "setup-limited 4000 8 512");
}

HG_RULE(ex4, large_heap, .model = &model)
{
    try_fixed_scripts(rule);
    try_workload(rule, churn, "setup-limited %d 64 32768", (int)hg_random(rule, 70000, 200000));
}

HG_RULE(ex4, tiny, .model = &model)
{
    try_with(rule, (Workload){.requests = 20, .free_percent = 30, .share = 256, .odd_sizes = true, .drain = true}, 2, 0,
             1);
}

HG_RULE(ex4, free_statistics, .model = &model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex4, fragmentation, .model = &model)
{
    Workload reported = {.requests = 20, .free_percent = 45, .share = 4, .overfill = true, .statistics = true};
    try_with(rule, reported, 32, 2, 3);
}

HG_RULE(ex4, wording, .model = &model, .excused = true)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex4, memcheck, .model = &model, .memcheck = true)
{
    hg_try_text(rule, "%s", every_path);
    hg_try_text(rule, "setup-limited 400 8 4096; malloc a 40; statistics; malloc b 300; malloc c 2000; free a");
}
