/* The fixed scenarios, written in object sizes and fitted to the student's layout. They only aim:
 * the model judges each by what really happened, so a miss can never fail a right allocator. */
#ifndef CS354_SCENES_H
#define CS354_SCENES_H

#include "checks.h"
#include "layout.h"
#include "operations.h"

typedef enum {
    /* Relies on as little else as it can. A check earns its points only if most of these can be judged. */
    TIER_PLAIN,
    /* Combines features, and can only fail a check. */
    TIER_COMBINED,
    TIER_COUNT
} Tier;

struct Scenes {
    const Layout *layout;
    GPtrArray *scripts[TIER_COUNT];
    HgScript *script; /* the one being written */
    int64_t next_block;
    int64_t room; /* what is left of the current chunk */
};

/* They last as long as the process. */
const GPtrArray *scenes_of(const Layout *layout, Check check, Tier tier);

void scene_begin(Scenes *scenes, Tier tier);
/* Each of these returns the new block. */
int64_t scene_malloc(Scenes *scenes, int64_t request);
int64_t scene_take(Scenes *scenes, int64_t size);
/* With a live block on either side. */
int64_t scene_take_apart(Scenes *scenes, int64_t size);
/* Neighbours, lowest first, with a live block on either side of them all. `sizes` ends with 0. */
void scene_take_row(Scenes *scenes, const int64_t *sizes, int64_t *blocks);
/* Takes nearly all the rest of the chunk, so that only the scene's own holes can serve a request. */
void scene_seal(Scenes *scenes);
void scene_free(Scenes *scenes, int64_t block);
/* Another library moves the break. The next request that fits nowhere starts a chunk of its own. */
void scene_gap(Scenes *scenes, int64_t bytes, int64_t value);
/* The least remainder that must be split off. */
int64_t scene_least_split(const Scenes *scenes);

#define SIZES(...) ((const int64_t[]){__VA_ARGS__, 0})

void scenes_allocate(Scenes *scenes);
void scenes_exact_match(Scenes *scenes);
void scenes_split(Scenes *scenes);
void scenes_no_split(Scenes *scenes);
void scenes_best_fit(Scenes *scenes);
void scenes_large_list(Scenes *scenes);
void scenes_small_request(Scenes *scenes);

void scenes_no_coalesce(Scenes *scenes);
void scenes_coalesce_left(Scenes *scenes);
void scenes_coalesce_right(Scenes *scenes);
void scenes_coalesce_both(Scenes *scenes);
void scenes_double_free(Scenes *scenes);
void scenes_invalid_free(Scenes *scenes);
void scenes_calloc(Scenes *scenes);
void scenes_realloc(Scenes *scenes);

void scenes_foreign_sbrk(Scenes *scenes);
void scenes_fence_start(Scenes *scenes);
void scenes_fence_end(Scenes *scenes);
void scenes_join_chunks(Scenes *scenes);
void scenes_chunk_size(Scenes *scenes);
void scenes_large_request(Scenes *scenes);

void scenes_mixed_workload(Scenes *scenes);
/* One short script through every common path. */
void scenes_tour(Scenes *scenes);

enum {
    WORKLOAD_KINDS = 6
};

HgScript *workload_new(const Layout *layout, size_t kind, guint32 seed);

#endif
