/* An exercise run: one exercise of one submission, in a worker's workspace. */
#ifndef HEAPGRADE_CHECKS_EXERCISE_RUN_H
#define HEAPGRADE_CHECKS_EXERCISE_RUN_H

#include "build/prepare.h"
#include "build/workspace.h"
#include "results/finding.h"

typedef struct {
    uint64_t seed;
    bool students_view; /* skip hidden checks, and all that needs the reference */
    bool isolate;       /* give each rule a process of its own, under Criterion's runner */
    bool first_failure; /* stop once marks are lost, and shrink nothing */
    bool strict;        /* the code is right, so a script that the model refuses is the suite's mistake */
    /* With first_failure: the same code's findings under another seed. What no seed can affect is carried
     * over, and what failed there is tried first. */
    const GPtrArray *earlier;
    uint32_t earlier_word_size; /* in which those were found */
    uint32_t word_size;         /* 0: the first of the grading's */
} RunOptions;

typedef struct {
    const Assignment *assignment;
    const Prepared *prepared;
    const Limits *limits;
    const char *scratch;
    Workspace *workspace;
    const Exercise *exercise;
    GHashTable *files; /* path -> GBytes; holds all of the exercise's `sources` */
    RunOptions options;
} ExerciseRun;

#endif
