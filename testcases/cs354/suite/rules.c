/* The Criterion test behind each check. Most only run their scenarios. */
#include "model.h"
#include "scenes.h"

#include "heapgrade/threads.h"

static bool can_be_tested(HgRule *rule)
{
    if (layout_of(rule)->allocates || check_of(rule) == CHECK_ALLOCATE)
        return true;
    hg_skip(rule, "Your malloc does not return a first block.");
    return false;
}

static void try_scenes(HgRule *rule)
{
    for (Tier tier = 0; tier < TIER_COUNT && can_be_tested(rule); tier++) {
        const GPtrArray *scripts = scenes_of(layout_of(rule), check_of(rule), tier);
        for (guint i = 0; i < scripts->len; i++)
            (tier == TIER_PLAIN ? hg_try : hg_try_generated)(rule, hg_script_copy(scripts->pdata[i]));
    }
}

#define SCENE_RULE(name)                                                                                               \
    HG_RULE(MyMalloc, name, .model = &model)                                                                           \
    {                                                                                                                  \
        try_scenes(rule);                                                                                              \
    }

SCENE_RULE(allocate)
SCENE_RULE(exact_match)
SCENE_RULE(split)
SCENE_RULE(no_split)
SCENE_RULE(best_fit)
SCENE_RULE(large_list)
SCENE_RULE(small_request)
SCENE_RULE(coalesce_left)
SCENE_RULE(coalesce_right)
SCENE_RULE(coalesce_both)
SCENE_RULE(no_coalesce)
SCENE_RULE(fence_start)
SCENE_RULE(fence_end)
SCENE_RULE(join_chunks)
SCENE_RULE(foreign_sbrk)
SCENE_RULE(chunk_size)
SCENE_RULE(large_request)
SCENE_RULE(calloc)
SCENE_RULE(realloc)

/* Every other rule's scripts can fail these two as well. */
HG_RULE(MyMalloc, no_malloc_inside, .model = &model, .excused = true)
{
    try_scenes(rule);
}

HG_RULE(MyMalloc, no_debug_prints, .model = &model, .excused = true)
{
    try_scenes(rule);
}

/* For misuse that the handout's "typically" leaves open. */
static void remark_if_unsafe(HgRule *rule, const char *misuse, const char *steps)
{
    if (!hg_undecided(rule) || !layout_of(rule)->allocates)
        return;
    g_autoptr(HgScript) script = hg_script_of(rule, "%s", steps);
    script->break_offset = PAGE_BYTES;
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    g_auto(Review) review = review_trace(layout_of(rule), script, trace);
    const Finding *finding = review_corruption(&review);
    if (finding != NULL && (finding->suspects & FEATURE(check_of(rule))) != 0)
        hg_remark(rule, "Your allocator does not survive %s. That costs no marks.", misuse);
}

HG_RULE(MyMalloc, double_free, .model = &model)
{
    try_scenes(rule);
    remark_if_unsafe(rule, "a second free of an object that has been merged",
                     "malloc a 20; malloc b 200; malloc c 200; malloc d 200; malloc e 20; free b; free d; free c; "
                     "free-again c; malloc f 200; malloc g 200; malloc h 200; malloc i 600");
}

HG_RULE(MyMalloc, invalid_free, .model = &model)
{
    try_scenes(rule);
    remark_if_unsafe(rule, "freeing a pointer into other data", "malloc a 20; free-garbage; malloc b 20");
    remark_if_unsafe(rule, "freeing an address that is not mapped", "malloc a 20; free-wild; malloc b 20");
}

HG_RULE(MyMalloc, mixed_workload, .model = &model)
{
    try_scenes(rule);
    for (size_t i = 0; i < WORKLOAD_KINDS && can_be_tested(rule); i++) {
        guint32 seed = (guint32)hg_random(rule, 0, UINT32_MAX);
        hg_try_generated(rule, workload_new(layout_of(rule), i, seed));
    }
}

HG_RULE(MyMalloc, memcheck, .model = &model, .memcheck = true)
{
    if (can_be_tested(rule))
        hg_try(rule, hg_script_copy(scenes_of(layout_of(rule), CHECK_NO_DEBUG_PRINTS, TIER_PLAIN)->pdata[0]));
}

/* Each pairs two paths. The steps after the threads give out again whatever a race left on the lists. */
static const char *const races[] = {
    "malloc a 20; 1: malloc b 100; 2: malloc c 100; malloc d 100",
    "malloc a 20; malloc b 100; malloc c 20; free b; 1: malloc d 100; 2: malloc e 100; malloc f 100",
    "malloc a 20; malloc b 100; malloc c 100; malloc d 20; 1: free b; 2: free c; "
    "malloc e 100; malloc f 100; malloc g 200; malloc h 100",
    "malloc a 20; malloc b 100; 1: free b; 2: malloc c 100; malloc d 100; malloc e 100; malloc f 1000",
    "malloc a 20; malloc b 100; malloc c 100; malloc d 100; malloc e 20; free c; 1: free b; 2: free d; "
    "malloc f 200; malloc g 200; malloc h 100; malloc i 100",
    "malloc a 20; malloc b 100; malloc c 100; malloc d 20; free b; 1: free c; 2: malloc e 100; "
    "malloc f 200; malloc g 100; malloc h 100",
    "malloc a 20; malloc b 800; malloc c 20; malloc d 900; malloc e 20; free b; 1: free d; 2: malloc f 600; "
    "malloc g 800; malloc h 600; malloc i 100",
    "malloc a 20; 1: calloc b 10 10; 2: malloc c 100; malloc d 100",
    "malloc a 20; 1: calloc b 10 10; 2: calloc c 10 10; malloc d 100",
    "malloc a 20; malloc b 100; malloc c 20; 1: realloc b 300; 2: malloc d 100; malloc e 100; malloc f 300",
    "malloc a 20; malloc b 100; malloc c 100; malloc d 100; malloc e 20; free c; 1: realloc b 900; 2: free d; "
    "malloc f 200; malloc g 200; malloc h 100; malloc i 100",
    "malloc a 20; malloc b 100; malloc c 100; malloc d 20; free c; 1: realloc b 200; 2: malloc e 100; "
    "malloc f 100; malloc g 100",
    "malloc a 20; malloc b 100; malloc c 100; malloc d 20; 1: realloc b 300; 2: realloc c 300; "
    "malloc e 100; malloc f 200; malloc g 100",
    "malloc a 20; 1: realloc-null b 100; 2: malloc c 100; malloc d 100",
    "malloc a 16000; 1: malloc b 10000; 2: malloc c 10000; malloc d 6000; malloc e 6000; malloc f 10000",
    "malloc a 20; malloc b 10000; 1: malloc c 10000; 2: free b; malloc d 10000; malloc e 6000; malloc f 6000",
    "malloc a 20; 1: malloc b 20000; 2: malloc c 20000; malloc d 100; free b; free c; malloc e 30000",
    "malloc a 20; 1: malloc b 20000; 2: malloc c 100; malloc d 100; malloc e 16000",
    "malloc a 20; 1: malloc b 100; 1: free b; 2: malloc c 100; 2: free c; malloc d 100; malloc e 100",
};

HG_RULE(MyMalloc, thread_safety, .model = &model)
{
    for (size_t i = 0; i < G_N_ELEMENTS(races) && can_be_tested(rule); i++)
        hg_explore_text(rule, "break-offset %d; %s", layout_of(rule)->needs_margin ? PAGE_BYTES : 0, races[i]);
}
