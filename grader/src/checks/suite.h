/* The rule checks: hands an exercise to the assignment's suite, and takes its findings back. */
#ifndef HEAPGRADE_CHECKS_SUITE_H
#define HEAPGRADE_CHECKS_SUITE_H

#include "checks/checks.h"

/* Starts valgrind if the exercise will need it, so that it gets ready while the code compiles. */
bool suite_warm_up(const Exam *exam, const json_t *findings, GError **error);
/* Runs each rule whose finding is still a pass. */
bool suite_run(const Exam *exam, json_t *findings, GError **error);
/* Has each of `rules` (of Check) judge the reproducer. */
bool suite_replay(const Exam *exam, const GPtrArray *rules, const char *reproducer, json_t *findings, GError **error);

#endif
