/* Measures an assignment's tests by grading variants of its reference. docs/audit.md gives the method. */
#ifndef HEAPGRADE_AUTHORING_AUDIT_H
#define HEAPGRADE_AUTHORING_AUDIT_H

#include "pipeline/grading.h"

typedef struct {
    const Exercise *only; /* may be NULL, as may `match` */
    const char *match;
    uint64_t first_seed;
    guint seeds;
    bool variants; /* faults/ and alternatives/ */
    bool mutants;
    void (*progress)(const char *verb, guint done, guint total);
} AuditOptions;

/* {"faults": [...], "alternatives": [...], "mutants": [...], "figures": {...}, "passed"} */
json_t *audit_run(Grading *grading, const AuditOptions *options, GError **error);
/* Adds "figures" and "passed" to the three lists. */
void audit_summarise(json_t *audit);

#endif
