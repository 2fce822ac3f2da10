/* Compares a trace with the handout, step by step. It says what went wrong and which checks could be the cause;
 * survey.c decides which one pays. */
#ifndef CS234123_REVIEW_H
#define CS234123_REVIEW_H

#include "heap.h"

/* What the fixed scenes showed about the student's code. */
typedef struct {
    Layout layout;
    CheckSet failing;
    CheckSet breaking;        /* those of them that leave the heap unsound, so that anything may go wrong later */
    bool list_breaks_at_once; /* within the split or merge, rather than in a later call that trusts the links */
    bool data_only;           /* judge no blocks or statistics of parts 2 and 3 */
} Knowledge;

typedef enum {
    FOUND_LAPSE,    /* a mistake that leaves the heap sound; the review follows it */
    FOUND_MISCOUNT, /* the statistics are wrong: a fault of their own, or the first sign of another */
    FOUND_BREAKAGE  /* the review cannot go on */
} FindingKind;

typedef struct {
    FindingKind kind;
    size_t step;
    CheckSet suspects;    /* the checks whose rule this breaks */
    CheckSet history;     /* the checks whose subject the script had touched */
    Check ledger;         /* of a miscount: the check that pays if nothing else explains it */
    bool list_was_intact; /* no earlier step had split, merged or enlarged a block */
    bool is_aftermath;    /* it follows a miscount or damage, which may be its cause */
    char *message;
    char *expected;
    char *actual;
    const char *hint;
    GArray *expected_blocks; /* of Block; both may be NULL */
    GArray *actual_blocks;
} Finding;

typedef struct {
    GPtrArray *findings; /* of Finding, in the order of their steps */
    bool derailed;       /* the script could not be judged to its end */
} Review;

Review review_trace(const Knowledge *known, const HgScript *script, const HgTrace *trace);
void review_clear(Review *review);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Review, review_clear)

#endif
