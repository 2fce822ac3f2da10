/* The state of one review as it walks along a trace; shared by review.c and its parts. */
#ifndef CS2106_WALK_H
#define CS2106_WALK_H

#include "printout.h"
#include "review.h"

typedef struct {
    bool live;
    int64_t request;
    int64_t offset;
    int64_t held; /* the size of the partition that it really got */
} Block;

typedef struct {
    Policy policy;
    Review review;
    Heap *heap;     /* the last sound state that the student's code printed */
    GArray *blocks; /* of Block, by number */
    int64_t start;
    unsigned history;   /* the circumstances that last, as When bits */
    bool lost;          /* the heap is unsound, so operations can no longer be judged */
    bool lists_suspect; /* an earlier fault may mislead a right mymalloc */
    bool disordered;
    bool misaddressed; /* a block was taken rightly, but its caller got another address */

    size_t index;
    const HgOp *op;
    const HgStep *step;
    unsigned when;
    char *call_output;       /* what the student's function printed */
    const char *meta_output; /* what printHeapMetaInfo printed after it */
    Meta meta;
} Walk;

#define BLOCK(walk, number) (&g_array_index((walk)->blocks, Block, number))

/* Adds a finding at the current step. */
Finding *walk_find(Walk *walk, Kind kind, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Sets a finding's expected and actual text to the first lines that differ. */
void finding_compare(Finding *finding, const char *expected, const char *actual);

void review_statistics(Walk *walk);
void review_wording(Walk *walk);

#endif
