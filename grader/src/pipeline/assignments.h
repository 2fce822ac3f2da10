/* How every command gets its assignment. */
#ifndef HEAPGRADE_PIPELINE_ASSIGNMENTS_H
#define HEAPGRADE_PIPELINE_ASSIGNMENTS_H

#include "assignment/assignment.h"

/* By id, or by the path of its folder; with every key validated. */
Assignment *assignment_open(const char *id_or_path, GError **error);
/* Builds its suite and tools ahead of the first run. */
bool assignment_prepare(const Assignment *assignment, GError **error);
/* The same, but a machine without 32-bit compilers gets a notice, so that it can still grade the other assignments. */
bool assignment_prepare_if_gradable(const Assignment *assignment, GError **error);

#endif
