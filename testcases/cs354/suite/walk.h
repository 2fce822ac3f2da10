/* The state of one review as it walks along a trace; shared by review.c and placement.c. */
#ifndef CS354_WALK_H
#define CS354_WALK_H

#include "review.h"

typedef struct {
    bool live;
    int64_t address;
    int64_t request;
} Block;

typedef struct {
    const Layout *layout;
    Review review;
    Heap *heap;       /* NULL once the model no longer knows the holes */
    GArray *blocks;   /* of Block, by number */
    GArray *chunks;   /* of Growth; consecutive ones are one */
    Features history; /* what the steps so far have relied on */
    Features charged; /* the checks that have a plain finding */
    int64_t origin;   /* of the offsets in messages */

    size_t index;
    const HgOp *op;
    const HgStep *step;
} Walk;

#define BLOCK(walk, number) (&g_array_index((walk)->blocks, Block, number))

/* Adds a finding at the current step. A check gets one plain finding; for another, this returns NULL. */
Finding *walk_find(Walk *walk, FindingKind kind, Check check, const char *format, ...) G_GNUC_PRINTF(4, 5);
void walk_stop_following(Walk *walk);

/* The three parts of a request: before its result is known to be safe, after that, and its calls of sbrk. */
void placement_expect(Walk *walk, Growth growth, Part *passed_over);
void placement_review(Walk *walk, Growth growth, const Part *passed_over);
void placement_review_growth(Walk *walk, Growth growth);

#endif
