/* Results as JUnit XML, for classrooms that run on a CI service: a suite for each exercise, a case for each check. */
#ifndef HEAPGRADE_REPORT_JUNIT_H
#define HEAPGRADE_REPORT_JUNIT_H

#include "util/json.h"

/* `results` is an array. */
bool junit_write(const char *path, const json_t *results, GError **error);

#endif
