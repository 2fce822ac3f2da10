/* Takes submissions to findings, on as many cores as it may use. The unit of work, and of the cache,
 * is one exercise of one submission. */
#ifndef HEAPGRADE_GRADING_GRADING_H
#define HEAPGRADE_GRADING_GRADING_H

#include "checks/checks.h"
#include "store/store.h"

typedef struct {
    const Limits *limits;
    guint jobs; /* 0: one for each core */
    bool no_sandbox;
} GradingSetup;

typedef struct Grading Grading;

/* Prepares the assignment and opens the sandbox. Call it before any other thread starts. */
Grading *grading_open(const Assignment *assignment, const GradingSetup *setup, GError **error);
void grading_close(Grading *grading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Grading, grading_close)

const Assignment *grading_assignment(const Grading *grading);
const Limits *grading_limits(const Grading *grading);
/* A private folder that goes when the grading is closed. */
const char *grading_scratch(const Grading *grading);
const char *grading_sandbox_level(const Grading *grading);
guint grading_lanes(const Grading *grading);
/* An exam in the workspace of `lane`, which one thread at a time may use. */
bool grading_exam(Grading *grading, guint lane, const Exercise *exercise, GHashTable *files, ExamOptions options,
                  Exam *exam, GError **error);
/* After a fault of the machine: the lane's next exam gets a new sandbox. */
void grading_discard(Grading *grading, guint lane);
/* A digest of everything that the exercise's findings depend on. */
char *grading_key(const Grading *grading, const Exercise *exercise, GHashTable *files, const ExamOptions *options);

/* Takes the findings of submission `index`, on any thread and in any order. They have an `error` if the
 * grader or the machine failed. `files` is what was graded, or NULL. Returning false stops the run. */
typedef bool Graded(void *data, guint index, json_t *findings, GHashTable *files, GError **error);

typedef struct {
    ExamOptions options;
    const Exercise *only; /* NULL: all. Otherwise, findings hold the other exercises only where the cache has them */
    Store *cache;         /* may be NULL */
    Graded *graded;
    void *data;
} GradingRun;

bool grading_run(Grading *grading, const GPtrArray *submissions, const GradingRun *run, GError **error);

#endif
