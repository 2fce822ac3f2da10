/* A check may be broken in many scripts, but its report shows one. This is how that one is chosen. */
#ifndef HEAPGRADE_KIT_VIOLATIONS_H
#define HEAPGRADE_KIT_VIOLATIONS_H

#include "core/internal.h"

typedef struct {
    HgRule *finder; /* the rule that was running, which need not be the broken check's */
    Trial *trial;   /* NULL if no script was run */
    HgFault *fault;
    bool generated;  /* the script was made from the seed */
    bool every_seed; /* the check fails under any seed: this violation or another was found before the seed was used */
} Violation;

/* A list of Violation that holds at most one for each check. It shares their trials. */
GArray *violations_new(void);
/* Keeps `offered` if its check has no violation yet, or a less clear one. */
void violations_keep_clearest(GArray *violations, Violation offered);

#endif
