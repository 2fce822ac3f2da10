/* The rule checks: hands an exercise to the assignment's suite, and takes its findings back. */
#ifndef HEAPGRADE_CHECKS_SUITE_H
#define HEAPGRADE_CHECKS_SUITE_H

#include "checks/exercise_run.h"

/* Starts valgrind if the exercise will need it, so that it gets ready while the code compiles. */
bool suite_warm_up(const ExerciseRun *run, const GPtrArray *findings, GError **error);
/* Runs each rule whose finding is still untried. */
bool suite_run(const ExerciseRun *run, GPtrArray *findings, GError **error);
/* Has each of `rules` (of Check) judge the reproducer. */
bool suite_replay(const ExerciseRun *run, const GPtrArray *rules, const char *reproducer, GPtrArray *findings,
                  GError **error);

#endif
