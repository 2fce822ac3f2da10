/* Compares a trace with the handout, step by step. It says what went wrong and what
 * the script had relied on by then; verdict.c decides which check pays for it. */
#ifndef CS354_REVIEW_H
#define CS354_REVIEW_H

#include "heap.h"
#include "operations.h"

typedef enum {
    /* The evidence names the rule, and the heap is still as the model has it. */
    FINDING_PLAIN,
    /* A block went where the handout does not put it. From here on, only safety is judged. */
    FINDING_MISPLACED,
    /* A crash, a hang, an overlap or lost data. The review ends. */
    FINDING_CORRUPT
} FindingKind;

typedef struct {
    FindingKind kind;
    Check check; /* the rule broken, or for the other two kinds the likeliest */
    Features suspects;
    size_t step;
    char *message; /* NULL where the step's damage or the trace's ending says it all */
    char *expected;
    char *actual;
    Heap *before; /* with FINDING_MISPLACED: the heap, and the two places in it */
    Part expected_part;
    Part actual_part;
} Finding;

typedef struct {
    GPtrArray *findings; /* of Finding, in the order of their steps */
    bool unmarked;       /* it frees a block again after a merge or a reuse, which the handout does not decide */
} Review;

/* The steps of a concurrent script are reviewed for safety alone. */
Review review_trace(const Layout *layout, const HgScript *script, const HgTrace *trace);
const Finding *review_corruption(const Review *review);
void review_clear(Review *review);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Review, review_clear)

bool op_allocates(const HgOp *op);
int64_t op_request(const HgOp *op);

#endif
