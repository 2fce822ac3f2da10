/* Runs one exercise's checks. Each function returns a list with one Finding for each check. */
#ifndef HEAPGRADE_CHECKS_CHECKS_H
#define HEAPGRADE_CHECKS_CHECKS_H

#include "checks/exercise_run.h"

/* NULL only for a fault of the grader or the machine. A 32-bit run skips the checks that need valgrind. */
GPtrArray *checks_run(const ExerciseRun *run, GError **error);
/* For the 64-bit run that goes with a 32-bit one. The first starts valgrind, so that it gets ready meanwhile. The
 * second makes the checks that were skipped, and puts their findings among the 32-bit run's. */
bool checks_warm_up(const ExerciseRun *run, GError **error);
bool checks_run_valgrind(const ExerciseRun *run, GPtrArray *findings, GError **error);
/* For an exercise whose files cannot be graded: `effect` says whether its checks fail, wait or are skipped. */
GPtrArray *checks_without_running(const Exercise *exercise, const RunOptions *options, const char *cause,
                                  WhenAbsent effect);
GPtrArray *checks_in_error(const Exercise *exercise, const char *cause);
/* Judges a reproducer by the rule of one check or, with NULL, by all. Only the checks that it fails get a finding.
 * The error is ERROR_USAGE if the text is no valid script, or the code does not build. */
GPtrArray *checks_replay(const ExerciseRun *run, const char *reproducer, const char *check_id, GError **error);
/* The same for the reproducers of several findings, each by the rule that found it. */
GPtrArray *checks_replay_each(const ExerciseRun *run, const GPtrArray *failures, GError **error);

#endif
