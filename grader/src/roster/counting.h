/* Chooses the submission that counts for each student, and says who is missing, unknown or doubled. */
#ifndef HEAPGRADE_ROSTER_COUNTING_H
#define HEAPGRADE_ROSTER_COUNTING_H

#include "results/class_results.h"
#include "roster/class_rules.h"

/* Adds a row for each student, choosing among `summaries`. */
void class_add_students(ClassResults *results, const ClassRules *rules, const GPtrArray *summaries);

#endif
