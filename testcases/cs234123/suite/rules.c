/* One test for each rule check of assignment.yaml. scenes.c holds the scripts of the fixed ones. */
#include "model.h"

#define RULE(part, name, call, ...)                                                                                    \
    HG_RULE(malloc_##part, name, .model = &part_models[part], __VA_ARGS__)                                             \
    {                                                                                                                  \
        call;                                                                                                          \
    }
#define SCENES(part, name) RULE(part, name, try_scenes(rule), .excused = false)
#define LONG_RUN(part, name, ...) RULE(part, name, try_long_runs(rule, (Workload){__VA_ARGS__}), .excused = true)

/* Every path through the four functions, on a heap small enough for valgrind. */
static void try_every_path(HgRule *rule)
{
    const char *prefix = hg_measures(rule);
    hg_try_text(
        rule,
        "%smalloc a 1600; malloc b 61; calloc c 4 16; malloc g 16; free a; malloc d 64; realloc b 320; free c; "
        "realloc b 16; free g; malloc e 3200; realloc e 4800; free d; free e; realloc-null f 300000; free f; free b",
        prefix);
}

/* Parts 2, 3 and 4 all have these. */
#define AS_A_LIBRARY(part)                                                                                             \
    RULE(part, ls, try_ls(rule), .excused = false)                                                                     \
    HG_RULE(malloc_##part, memcheck, .model = &memcheck_models[part], .memcheck = true, .excused = true)               \
    {                                                                                                                  \
        try_every_path(rule);                                                                                          \
    }

/* clang-format off */
SCENES(1, malloc)
SCENES(1, disjoint)
SCENES(1, only_the_break)
SCENES(1, zero_size)
SCENES(1, too_large)
SCENES(1, largest)
SCENES(1, sbrk_failure)

SCENES(2, malloc)
SCENES(2, disjoint)
SCENES(2, only_the_break)
SCENES(2, free)
SCENES(2, reuse)
SCENES(2, exact_fit)
SCENES(2, whole_blocks)
SCENES(2, first_fit)
SCENES(2, list)
SCENES(2, free_null)
SCENES(2, second_free)
SCENES(2, calloc)
SCENES(2, calloc_zeroes)
SCENES(2, realloc_null)
SCENES(2, realloc_move)
SCENES(2, realloc_fits)
SCENES(2, realloc_copy)
SCENES(2, realloc_data)
SCENES(2, realloc_space)
SCENES(2, zero_size)
SCENES(2, too_large)
SCENES(2, largest)
SCENES(2, calloc_overflow)
SCENES(2, sbrk_failure)
SCENES(2, realloc_failure)
SCENES(2, free_blocks)
SCENES(2, free_bytes)
SCENES(2, allocated_blocks)
SCENES(2, allocated_bytes)
SCENES(2, metadata_bytes)
SCENES(2, metadata_size)
SCENES(2, heap_growth)
SCENES(2, statistics_empty)
SCENES(2, statistics_realloc)
LONG_RUN(2, long_run, .with_realloc = false)
LONG_RUN(2, long_run_realloc, .with_realloc = true)
AS_A_LIBRARY(2)

SCENES(3, malloc)
SCENES(3, disjoint)
SCENES(3, only_the_break)
SCENES(3, alignment)
SCENES(3, free)
SCENES(3, reuse)
SCENES(3, exact_fit)
SCENES(3, split)
SCENES(3, split_threshold)
SCENES(3, merge_below)
SCENES(3, merge_above)
SCENES(3, merge_both)
SCENES(3, wilderness)
SCENES(3, whole_blocks)
SCENES(3, first_fit)
SCENES(3, list)
SCENES(3, odd_break)
SCENES(3, free_null)
SCENES(3, second_free)
SCENES(3, calloc)
SCENES(3, calloc_zeroes)
SCENES(3, realloc_null)
SCENES(3, realloc_move)
SCENES(3, realloc_fits)
SCENES(3, realloc_copy)
SCENES(3, realloc_data)
SCENES(3, realloc_space)
SCENES(3, zero_size)
SCENES(3, too_large)
SCENES(3, largest)
SCENES(3, calloc_overflow)
SCENES(3, sbrk_failure)
SCENES(3, realloc_failure)
SCENES(3, free_blocks)
SCENES(3, free_bytes)
SCENES(3, allocated_blocks)
SCENES(3, allocated_bytes)
SCENES(3, metadata_bytes)
SCENES(3, metadata_size)
SCENES(3, heap_growth)
SCENES(3, statistics_empty)
SCENES(3, statistics_split)
SCENES(3, statistics_merge)
SCENES(3, statistics_wilderness)
SCENES(3, statistics_realloc)
LONG_RUN(3, long_run, .with_realloc = false)
LONG_RUN(3, long_run_realloc, .with_realloc = true)
AS_A_LIBRARY(3)

SCENES(4, malloc)
SCENES(4, disjoint)
SCENES(4, alignment)
SCENES(4, data)
SCENES(4, reuse)
SCENES(4, split)
SCENES(4, merge)
SCENES(4, wilderness)
SCENES(4, mmap)
SCENES(4, mmap_threshold)
SCENES(4, limits)
SCENES(4, mmap_release)
SCENES(4, mmap_failure)
SCENES(4, bins)
SCENES(4, statistics)
LONG_RUN(4, mmap_long_run, .with_realloc = true, .percent_medium = 5, .percent_mapped = 10)
LONG_RUN(4, bins_long_run, .with_realloc = true, .percent_medium = 20)
AS_A_LIBRARY(4)
/* clang-format on */
