/* The checks that the model charges faults to. Each also stands for a feature of
 * the allocator that a step can rely on, such as coalescing to the left. */
#ifndef CS354_CHECKS_H
#define CS354_CHECKS_H

#include <stdbool.h>

/* The scenarios of each check rely on the ones above it, as far as they can on nothing else. */
typedef enum {
    CHECK_ALLOCATE,
    CHECK_EXACT_MATCH,
    CHECK_SPLIT,
    CHECK_NO_COALESCE,
    CHECK_COALESCE_LEFT,
    CHECK_COALESCE_RIGHT,
    CHECK_COALESCE_BOTH,
    CHECK_BEST_FIT,
    CHECK_LARGE_LIST,
    CHECK_NO_SPLIT,
    CHECK_FENCE_START,
    CHECK_FENCE_END,
    CHECK_JOIN_CHUNKS,
    CHECK_FOREIGN_SBRK,
    CHECK_CHUNK_SIZE,
    CHECK_LARGE_REQUEST,
    CHECK_SMALL_REQUEST,
    CHECK_CALLOC,
    CHECK_REALLOC,
    CHECK_DOUBLE_FREE,
    CHECK_INVALID_FREE,
    CHECK_MIXED_WORKLOAD,
    CHECK_NO_MALLOC_INSIDE,
    CHECK_NO_DEBUG_PRINTS,
    CHECK_COUNT
} Check;

typedef unsigned Features;
#define FEATURE(check) ((Features)1 << (check))

typedef struct Scenes Scenes;

typedef struct {
    const char *id;
    void (*write_scenes)(Scenes *scenes);
    /* Its scenarios still show what they should when another fault puts blocks in the wrong places. */
    bool works_anywhere;
    const char *misplaced_hint;
    const char *corrupt_hint;
} CheckInfo;

extern const CheckInfo checks[CHECK_COUNT];

#endif
