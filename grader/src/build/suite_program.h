/* Compiles an assignment's suite against the kit, and talks to the program that results. */
#ifndef HEAPGRADE_BUILD_SUITE_PROGRAM_H
#define HEAPGRADE_BUILD_SUITE_PROGRAM_H

#include "assignment/assignment.h"
#include "results/record.h"

/* One of a suite's tests. */
typedef struct {
    char *exercise;
    char *id;
    bool memcheck;
} SuiteRule;

/* `common` is a digest of the toolchain and of the headers outside suite/. With no suite/, both results are NULL. */
bool suite_program_get(const Assignment *assignment, const char *common, char **program, GPtrArray **rules,
                       GError **error);
/* Hands the plan over through files in `folder`, and returns the replies as an array. */
json_t *suite_program_run(const char *program, json_t *plan, const char *folder, GError **error);

#endif
