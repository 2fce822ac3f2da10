/* Makes seeded scripts. It follows them on the model, so that it can aim at exact fits and at a full heap. */
#ifndef CS2106_GENERATE_H
#define CS2106_GENERATE_H

#include "model.h"

typedef struct {
    int requests;     /* how many are made */
    int free_percent; /* the chance of a free before each request */
    int share;        /* a usual request is at most the heap's size divided by this */
    bool overfill;    /* some requests must fail */
    bool odd_sizes;   /* not only whole ints */
    bool few_sizes;   /* for many equal holes */
    bool statistics;  /* print them now and then */
    bool drain;       /* free everything at the end, in a random order */
} Workload;

/* Tries one script on the heap that `setup` makes, as text such as "setup 1024". */
void try_workload(HgRule *rule, Workload workload, const char *setup, ...) G_GNUC_PRINTF(3, 4);

#endif
