/* The rule checks: hands an exercise to the assignment's suite, and takes its findings back. */
#ifndef HEAPGRADE_CHECKS_SUITE_H
#define HEAPGRADE_CHECKS_SUITE_H

#include "checks/exercise_run.h"

bool suite_needs_valgrind(const ExerciseRun *run, const Check *check);
/* Starts valgrind if the exercise will need it, so that it gets ready while the code compiles. */
bool suite_warm_up(const ExerciseRun *run, const GPtrArray *findings, GError **error);
/* Runs each rule whose finding is still untried. */
bool suite_run(const ExerciseRun *run, GPtrArray *findings, GError **error);

/* A reproducer, and the check whose rule is to judge it. */
typedef struct {
    const Check *check;
    const char *text;
} SuiteReplay;

bool suite_replay(const ExerciseRun *run, const GArray *replays, GPtrArray *findings, GError **error);

#endif
