/* What the workers of one run share: in each word size, the prepared assignment and the sandbox's site. Each
 * worker has a workspace in each. */
#ifndef HEAPGRADE_PIPELINE_GRADING_H
#define HEAPGRADE_PIPELINE_GRADING_H

#include "checks/checks.h"
#include "results/toolchain.h"

typedef struct {
    const Limits *limits;
    guint jobs; /* 0: one for each core */
    bool no_sandbox;
    uint32_t word_size; /* the only one to grade in; 0: the handout's, and for a 32-bit handout 64 too */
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
const Toolchain *grading_toolchain(const Grading *grading);
guint grading_workers(const Grading *grading);
/* The setup's `word_size`. */
uint32_t grading_fixed_word_size(const Grading *grading);
/* The word sizes that can count, in the order in which they are tried. A 0 ends the list. */
const uint32_t *grading_word_sizes(const Grading *grading);
bool grading_is_for_valgrind(const Grading *grading, const Exercise *exercise, const char *check_id);
/* An exercise run in the workspace of `worker`, which one thread at a time may use. */
bool grading_start(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files, RunOptions options,
                   ExerciseRun *run, GError **error);
/* After a fault of the machine: the worker's next run gets a new sandbox. */
void grading_discard(Grading *grading, guint worker);
/* A digest of everything that the exercise's findings depend on, and of the word size in the options. */
char *grading_key(const Grading *grading, const Exercise *exercise, GHashTable *files, const RunOptions *options);

#endif
