/* A mark: points that a person gave, for a lab demo, a report or after an appeal. */
#ifndef HEAPGRADE_RESULTS_MARK_H
#define HEAPGRADE_RESULTS_MARK_H

#include "results/record.h"

/* The items besides "EXERCISE" and "EXERCISE/CHECK". */
#define ITEM_TOTAL "total"           /* the final score */
#define ITEM_ADJUSTMENT "adjustment" /* added to the total */
#define ITEM_DAYS_LATE "days_late"   /* its points are days */

typedef struct {
    char *item;
    double points;
    char *reason;
    char *student; /* as it was typed */
    char *key;     /* of the student who is meant */
    char *place;   /* "FILE:LINE" */
} Mark;
DECLARE_RECORD(Mark, mark_type)

#endif
