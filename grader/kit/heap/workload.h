/* The one generator of scripts. It keeps a map of what a right allocator would do, and at each step picks the call that
 * meets the situation that has been met least. */
#ifndef HEAPGRADE_HEAP_WORKLOAD_H
#define HEAPGRADE_HEAP_WORKLOAD_H

#include "heap/situations.h"

/* `calls` may hold RULE_CALLOC and RULE_REALLOC. Situations that are not in `reached` come first. */
HgScript *workload_steered(GRand *random, const Layout *layout, RuleSet calls, SituationSet reached);

enum {
    WORKLOAD_PROGRAMS = 4
};

/* Scripts that allocate as programs do, for measuring utilisation. They are the same under every seed. */
HgScript *workload_program(int index);

#endif
