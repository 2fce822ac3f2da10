/* The rules of ex3, the buddy allocator. Each task is tested apart from the others:
 *
 * Task 2's scripts free nothing, except those for the tie-break, which needs holes. Task 3's scripts never fill the
 * heap. Task 4's statistics are compared with the lists that the student's code printed. */
#include "generate.h"

static const char every_path[] =
    "setup 1024; statistics; malloc a 12; malloc b 16; malloc c 16; malloc d 16; malloc e 16; free c; free a; "
    "malloc f 12; free d; free f; statistics; free b; free e; malloc g 1000; statistics; malloc h 4; free g; "
    "malloc i 1; free i; malloc j 1028; malloc k 4096";

static const char four_holes[] = "setup 1024; malloc a 8; malloc b 8; malloc c 8; malloc d 8; malloc e 8; malloc f 8; "
                                 "malloc g 8; malloc h 8; free a; free c; free e; free g";

static const Charge charges[] = {
    {"setup", KINDS(KIND_SETUP), 0,
     SCRIPTS("setup 1024", "setup 256", "setup 4096", "setup 512", "setup 2048", "setup 16", "setup 8192",
             "setup 1048576")},
    {"setup-levels", KINDS(KIND_LEVELS), 0, SCRIPTS("setup 1024", "setup 256", "setup 4096")},

    {"allocate", KINDS_ALLOCATE, 0,
     SCRIPTS("setup 1024; malloc a 4; malloc b 16; malloc c 4; malloc d 4",
             "setup 1024; malloc a 12; malloc b 40; malloc c 320; malloc d 160",
             "setup 1024; malloc a 512; malloc b 512", "setup 1024; malloc a 260",
             "setup 256; malloc a 64; malloc b 68; malloc c 32; malloc d 28",
             "setup 4096; malloc a 2044; malloc b 4; malloc c 1024; malloc d 260")},
    {"tie-break", KINDS_ALLOCATE, WHEN_FREED,
     SCRIPTS("setup 1024; malloc a 64; malloc b 64; malloc c 64; free a; malloc d 64; malloc e 64",
             "setup 1024; malloc a 64; malloc b 64; malloc c 64; free a; malloc d 16; malloc e 64",
             "setup 1024; malloc a 128; malloc b 128; malloc c 16; free a; malloc d 16",
             "setup 1024; malloc a 128; malloc b 128; malloc c 32; free a; malloc d 8",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; malloc e 32; free c; free a; malloc f 32",
             "setup 1024; malloc a 40; free a; malloc b 1000")},
    {"full-heap", KINDS(KIND_FULL), 0,
     SCRIPTS("setup 1024; malloc a 500; malloc b 500; malloc c 4", "setup 1024; malloc a 4; malloc b 516; malloc c 500",
             "setup 1024; malloc a 500; malloc b 200; malloc c 260; malloc d 200",
             "setup 256; malloc a 100; malloc b 100; malloc c 100; malloc d 256")},
    {"oversized", KINDS(KIND_OVERSIZED), 0,
     SCRIPTS("setup 1024; malloc a 1028; malloc b 40", "setup 1024; malloc a 40; malloc b 2048; malloc c 40",
             "setup 256; malloc a 1000; malloc b 40", "setup 1024; malloc a 8000; malloc b 40",
             "setup 4096; malloc a 16777216; malloc b 40")},
    {"oversized", KINDS_ALLOCATE, WHEN_LARGEST, SCRIPTS("setup 1024; malloc a 1024", "setup 1024; malloc a 516")},
    {"tiny-allocate", KINDS_MALLOC, WHEN_TINY,
     SCRIPTS("setup 1024; malloc a 1; malloc b 1; malloc c 1", "setup 1024; malloc a 2; malloc b 3; malloc c 2",
             "setup 256; malloc a 5; malloc b 17; malloc c 63; malloc d 65")},
    {"large-allocate", KINDS_MALLOC, WHEN_LARGE,
     SCRIPTS("setup 1048576; malloc a 4; malloc b 70000", "setup 65536; malloc a 8192; malloc b 8192; malloc c 20000",
             "setup 16384; malloc a 5000; malloc b 5000")},

    {"free", KINDS(KIND_FREE), 0,
     SCRIPTS("setup 1024; malloc a 16; malloc b 16; free a", "setup 1024; malloc a 40; malloc b 60; free b",
             "setup 1024; malloc a 64; malloc b 4; free a",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; free c; free b",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; free b; free c",
             "setup 1024; malloc a 1000; free a")},
    {"merge", KINDS(KIND_MERGE), 0,
     SCRIPTS("setup 1024; malloc a 500; free a", "setup 1024; malloc a 4; free a",
             "setup 1024; malloc a 100; malloc b 100; free a; free b",
             "setup 1024; malloc a 100; malloc b 100; free b; free a",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; free a; free c",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; free a; free b",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; free c; free a; free d",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; malloc e 32; free d; free a; free c")},
    {"free-order", KINDS(KIND_ORDER), 0,
     SCRIPTS("setup 1024; malloc a 32; malloc b 32; malloc c 32; free a",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; free a; free c",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; malloc e 32; free a; free c",
             "setup 1024; malloc a 16; malloc b 32; malloc c 32; free a",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; malloc d 32; malloc e 16; free a; free c; free e",
             four_holes)},
    {"tiny-free", KINDS_FREE, WHEN_TINY,
     SCRIPTS("setup 1024; malloc a 1; malloc b 1; free a; free b", "setup 1024; malloc a 2; malloc b 3; free b; free a",
             "setup 256; malloc a 5; malloc b 33; free a; free b")},
    {"large-free", KINDS_FREE, WHEN_LARGE,
     SCRIPTS("setup 1048576; malloc a 4; free a", "setup 65536; malloc a 8192; malloc b 8192; free a; free b",
             "setup 262144; malloc a 65536; malloc b 65536; malloc c 4; free b; free c",
             "setup 16384; malloc a 4096; malloc b 4096; malloc c 4096; free b; free c; free a")},

    {"free-statistics", KINDS(KIND_HOLES) | KINDS(KIND_DISTURBED), 0,
     SCRIPTS("setup 1024; statistics; statistics", "setup 1024; malloc a 4; statistics; statistics",
             "setup 1024; malloc a 500; malloc b 500; statistics", "setup 4096; malloc a 12; malloc b 300; statistics",
             "setup 65536; statistics; malloc a 40; statistics",
             "setup 1024; malloc a 32; malloc b 32; malloc c 32; free a; statistics",
             "setup 1024; malloc a 8; malloc b 8; malloc c 8; malloc d 8; malloc e 8; free a; free c; statistics",
             "setup 1024; malloc a 40; free a; statistics")},
    {"fragmentation", KINDS(KIND_WASTE), 0,
     SCRIPTS("setup 1024; malloc a 12; statistics", "setup 1024; malloc a 40; malloc b 44; statistics; statistics",
             "setup 1024; statistics; malloc a 64; statistics; malloc b 68; statistics",
             "setup 1024; malloc a 600; statistics", "setup 256; malloc a 20; malloc b 100; statistics",
             "setup 1024; malloc a 300; malloc b 600; statistics",
             "setup 1024; malloc a 12; malloc b 1100; statistics")},
    {"fragmentation-after-free", KINDS(KIND_WASTE), WHEN_FREED,
     SCRIPTS("setup 1024; malloc a 40; malloc b 44; free a; statistics",
             "setup 1024; malloc a 12; malloc b 16; free b; statistics",
             "setup 1024; malloc a 100; malloc b 12; free a; statistics; malloc c 72; statistics",
             "setup 1024; malloc a 12; free a; statistics")},
    {"tiny-statistics", KINDS_FIGURES, WHEN_TINY,
     SCRIPTS("setup 1024; malloc a 1; statistics", "setup 1024; malloc a 3; malloc b 2; malloc c 5; statistics",
             "setup 256; malloc a 5; malloc b 7; statistics; free a; statistics")},

    {"wording", KINDS(KIND_WORDING), 0, SCRIPTS(every_path)},
    {0},
};
static const Exercise ex3 = {"ex3", POLICY_BUDDY, false, charges};
static const HgModel model = MODEL_OF(ex3);

/* The fixed scripts, then a workload on heaps of 256 bytes to a page. */
static void try_with(HgRule *rule, Workload workload, int rounds)
{
    try_fixed_scripts(rule);
    for (int round = 0; round < rounds; round++)
        try_workload(rule, workload, "setup %d", 4096 >> (round % 5));
}

HG_RULE(ex3, setup, .model = &model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex3, setup_levels, .model = &model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex3, allocate, .model = &model)
{
    try_with(rule, (Workload){.requests = 20, .share = 8}, 5);
}

HG_RULE(ex3, tie_break, .model = &model, .excused = true)
{
    try_with(rule, (Workload){.requests = 40, .free_percent = 50, .share = 16}, 4);
    try_workload(rule, (Workload){.requests = 200, .free_percent = 48, .share = 32, .drain = true}, "setup 4096");
}

HG_RULE(ex3, full_heap, .model = &model)
{
    try_with(rule, (Workload){.requests = 24, .free_percent = 25, .share = 2, .overfill = true}, 3);
}

HG_RULE(ex3, oversized, .model = &model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex3, tiny_allocate, .model = &model)
{
    try_with(rule, (Workload){.requests = 16, .share = 256, .odd_sizes = true}, 1);
}

HG_RULE(ex3, large_allocate, .model = &model)
{
    try_fixed_scripts(rule);
    try_workload(rule, (Workload){.requests = 16, .share = 8}, "setup 262144");
}

HG_RULE(ex3, free, .model = &model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex3, merge, .model = &model)
{
    try_with(rule, (Workload){.requests = 24, .free_percent = 30, .share = 16, .drain = true}, 5);
}

HG_RULE(ex3, free_order, .model = &model)
{
    try_with(rule, (Workload){.requests = 48, .share = 64, .few_sizes = true, .drain = true}, 2);
}

HG_RULE(ex3, tiny_free, .model = &model)
{
    try_with(rule, (Workload){.requests = 24, .free_percent = 30, .share = 512, .odd_sizes = true, .drain = true}, 2);
}

HG_RULE(ex3, large_free, .model = &model)
{
    try_fixed_scripts(rule);
    try_workload(rule, (Workload){.requests = 20, .free_percent = 30, .share = 8, .drain = true}, "setup 262144");
}

HG_RULE(ex3, free_statistics, .model = &model)
{
    try_with(rule, (Workload){.requests = 24, .share = 32, .statistics = true, .drain = true}, 1);
}

HG_RULE(ex3, fragmentation, .model = &model)
{
    try_with(rule, (Workload){.requests = 12, .share = 4, .overfill = true, .statistics = true}, 2);
}

HG_RULE(ex3, fragmentation_after_free, .model = &model)
{
    try_with(rule, (Workload){.requests = 20, .free_percent = 45, .share = 8, .statistics = true, .drain = true}, 2);
}

HG_RULE(ex3, tiny_statistics, .model = &model)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex3, wording, .model = &model, .excused = true)
{
    try_fixed_scripts(rule);
}

HG_RULE(ex3, memcheck, .model = &model, .memcheck = true)
{
    hg_try_text(rule, "%s", every_path);
}
