/* Counts over a class: who fails each check, and who measures best. */
#ifndef HEAPGRADE_RESULTS_STATISTICS_H
#define HEAPGRADE_RESULTS_STATISTICS_H

#include "results/class_results.h"

typedef struct {
    const Summary *summary;
    const Metric *metric;
    guint rank;
    bool is_top;
} Place;

typedef struct {
    const Exercise *exercise;
    const Check *check;
    char *item;
    guint passes;
    GPtrArray *failures; /* Summary */
    GArray *places;      /* Place, the best first; empty unless the check ranks the class */
} CheckStatistics;

/* One CheckStatistics for each check. They point into `results`. */
GPtrArray *class_statistics(const ClassResults *results);

#endif
