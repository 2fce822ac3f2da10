/* Makes scripts, makes them smaller, and writes them for the manual client. */
#ifndef CS307_SCRIPTS_H
#define CS307_SCRIPTS_H

#include "model.h"

typedef struct {
    int64_t heap_size;
    int64_t largest_request;
    int64_t ids; /* IDs are below this */
    int calls;
} Workload;

/* Calls aimed at edges: exact fits, near misses, wrong frees. At the end everything is freed. */
HgScript *script_generate(HgRule *rule, Workload workload);

void script_simplify(HgRule *rule, const HgScript *script, GPtrArray *candidates);
char *script_write(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command);

#endif
