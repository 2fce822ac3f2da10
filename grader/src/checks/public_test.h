/* A public test: a command, its input, and the output that it must give. */
#ifndef HEAPGRADE_CHECKS_PUBLIC_TEST_H
#define HEAPGRADE_CHECKS_PUBLIC_TEST_H

#include "checks/exercise_run.h"

typedef struct {
    const Check *check;
    const DiffCase *source;
    char *name;
    char *command;
    char *input_name; /* NULL if it has no input */
    char *input;
    char *expected; /* normalised */
} PublicTest;

typedef struct {
    char *output; /* normalised */
    char *ending; /* NULL if it exited; else completes "the program ..." */
    bool hung;
} TestOutcome;

typedef struct {
    guint line;
    char *expected;
    char *actual;
} Difference;

/* The tests that a diff check's cases find in the exercise's public folder. */
GPtrArray *public_tests_of(const ExerciseRun *run, const Check *check, GError **error);
void public_test_free(void *pointer);
bool public_test_run(const ExerciseRun *run, const PublicTest *test, TestOutcome *seen, GError **error);
void test_outcome_clear(TestOutcome *seen);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TestOutcome, test_outcome_clear)

/* The first line in which two unequal texts differ, shown so that the two never look alike. */
Difference first_difference(const char *expected, const char *actual);
void difference_clear(Difference *difference);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Difference, difference_clear)

#endif
