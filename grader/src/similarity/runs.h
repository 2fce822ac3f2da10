/* Finds the runs of units that two submissions share. A run of code may step over inserted statements, and must use
 * its names in the same way from start to end. No unit is in two runs. */
#ifndef HEAPGRADE_SIMILARITY_RUNS_H
#define HEAPGRADE_SIMILARITY_RUNS_H

#include "similarity/index.h"

/* A unit of each side, by its index. */
typedef struct {
    guint at[2];
} Match;

/* A list of runs, each a GArray of Match, in the order of the first side. */
GPtrArray *runs_between(const Index *index, const Entry *const sides[2], UnitKind kind);

#endif
