/* The models of the four parts, and what the rules feed them. */
#ifndef CS234123_MODEL_H
#define CS234123_MODEL_H

#include "survey.h"

/* By part, from 1. */
extern const HgModel part_models[5];
/* The same for valgrind, which needs no survey. What they measure is a Survey's `prefix`. */
extern const HgModel memcheck_models[5];

const Survey *survey_of(HgRule *rule);
/* Tries the fixed scenes that bear on the rule's check. */
void try_scenes(HgRule *rule);

typedef struct {
    bool with_realloc;
    int percent_medium; /* of requests: up to 100000 bytes */
    int percent_mapped;
} Workload;

/* Tries long runs of mixed calls: some that are the same under every seed, and then some from the seed. */
void try_long_runs(HgRule *rule, Workload workload);
/* Runs ls with the student's functions in place of the C library's. */
void try_ls(HgRule *rule);

#endif
