/* Results as JUnit XML, for classrooms that run on a CI service: a suite for each exercise, a case for each check. */
#ifndef HEAPGRADE_OUTPUT_JUNIT_H
#define HEAPGRADE_OUTPUT_JUNIT_H

#include "results/result.h"

/* `results` is a list of Result. */
bool junit_write(const char *path, const GPtrArray *results, GError **error);

#endif
