/* Compares a trace with the handout, step by step. It says what went wrong, and in what circumstances. model.c decides
 * which check that fails. */
#ifndef CS2106_REVIEW_H
#define CS2106_REVIEW_H

#include "heap.h"

typedef enum {
    KIND_SETUP,     /* the first partitions, or the total size */
    KIND_LEVELS,    /* the number of buddy levels */
    KIND_ALLOCATE,  /* a request that must succeed */
    KIND_TIE,       /* ... took the wrong one of equal holes */
    KIND_FULL,      /* a request that must fail for want of room */
    KIND_OVERSIZED, /* a request above the largest partition */
    KIND_FREE,      /* a free that must not merge */
    KIND_MERGE,     /* a free that must */
    KIND_ORDER,     /* the order within a buddy level */
    KIND_OCCUPIED,  /* the figures of occupied partitions */
    KIND_HOLES,     /* the figures of free partitions, and the total */
    KIND_WASTE,     /* the internal fragmentation */
    KIND_DISTURBED, /* printing the statistics changed the heap */
    KIND_WORDING,
    KIND_COUNT
} Kind;

/* Circumstances of a step, from the commonest to the rarest. */
typedef enum {
    WHEN_FREED = 1 << 0,    /* something has been freed */
    WHEN_REPEATED = 1 << 1, /* the statistics have been printed before */
    WHEN_EXACT = 1 << 2,    /* the right hole fits exactly */
    WHEN_LARGE = 1 << 3,    /* the heap is larger than a page */
    WHEN_LIMITED = 1 << 4,  /* the size limits change the first partitions */
    WHEN_LARGEST = 1 << 5,  /* the step takes or makes a partition of the largest size */
    WHEN_SMALL = 1 << 6,    /* the step's request is raised to the smallest size */
    WHEN_ROOMY = 1 << 7,    /* the largest size is above the heap size */
    WHEN_TINY = 1 << 8,     /* a request was not for whole ints */
    WHEN_COMBINATIONS = 1 << 9
} When;

typedef struct {
    Kind kind;
    unsigned when;
    size_t step;
    enum {
        EVIDENCE_TEXT,
        EVIDENCE_ENDING,
        EVIDENCE_DAMAGE
    } evidence;
    char *message; /* with EVIDENCE_TEXT */
    char *expected;
    char *actual;
    const char *hint;
    GArray *expected_parts; /* of Part; both may be NULL */
    GArray *actual_parts;
} Finding;

typedef struct {
    GPtrArray *findings; /* of Finding, in the order of their steps */
    bool derailed;       /* a fault kept the script from getting where it was meant to */
    bool counted;        /* statistics were compared with the printed lists */
} Review;

Review review_trace(Policy policy, const HgScript *script, const HgTrace *trace);
void review_clear(Review *review);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Review, review_clear)

#endif
