/* Owns points and policy: turns a submission's findings into its result. It runs
 * nothing, so changed terms take effect at once. */
#ifndef HEAPGRADE_SCORE_SCORE_H
#define HEAPGRADE_SCORE_SCORE_H

#include "assignment/assignment.h"

typedef struct {
    /* "EXERCISE" or "EXERCISE/CHECK" -> its maximum, in place of the handout's. May be NULL. */
    const json_t *weights;
    /* A person's marks, applied in order: [{"item", "points", "reason"}]. An item is "EXERCISE/CHECK" or
     * "EXERCISE" (its score), "adjustment" (added to the total) or "total" (the final score). May be NULL. */
    const json_t *marks;
    uint32_t days_late;
    Policy policy;
} ScoreTerms;

json_t *score_result(const Assignment *assignment, const json_t *findings, const ScoreTerms *terms);
/* The maximum of "EXERCISE/CHECK", "EXERCISE" or "total" under these weights; negative if there is no such item. */
double score_maximum(const Assignment *assignment, const json_t *weights, const char *item);

#endif
