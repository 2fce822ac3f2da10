/* A score policy: what a course has decided about one submission's points. */
#ifndef HEAPGRADE_SCORE_POLICY_H
#define HEAPGRADE_SCORE_POLICY_H

#include "assignment/assignment.h"
#include "results/mark.h"

/* A maximum in place of the handout's. */
typedef struct {
    char *item; /* "EXERCISE" or "EXERCISE/CHECK" */
    double points;
} Weight;
DECLARE_RECORD(Weight, weight_type)

/* What a score depends on besides the findings. Any member may be zero. */
typedef struct {
    Policy rules;
    const GPtrArray *weights; /* Weight */
    const GPtrArray *marks;   /* Mark, applied in order */
    uint32_t days_late;
    const Exercise *only; /* score this exercise alone */
    const char *path;     /* by which a replay command names the submission, if not by its name */
} ScorePolicy;

/* The check's points under these weights. */
double check_maximum(const Exercise *exercise, const Check *check, const GPtrArray *weights);
/* The maximum of "EXERCISE/CHECK", "EXERCISE" or "total" under these weights; negative if there is no such item. */
double score_maximum(const Assignment *assignment, const GPtrArray *weights, const char *item);

#endif
