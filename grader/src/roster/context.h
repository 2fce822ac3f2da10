/* A submission's context: whose it is, when it came, and which marks are about it. */
#ifndef HEAPGRADE_ROSTER_CONTEXT_H
#define HEAPGRADE_ROSTER_CONTEXT_H

#include "results/summary.h"
#include "roster/class_rules.h"

typedef struct {
    GPtrArray *members; /* TeamMember */
    GHashTable *keys;   /* the set of keys by which a mark or an extension can mean this submission */
    GPtrArray *marks;   /* Mark */
    GPtrArray *notices; /* Notice */
    gint64 time;        /* when it was handed in (Unix time), or 0 */
    uint32_t days_late;
} SubmissionContext;

/* `sources` is the folder of its graded files, which may name its team; it and `origin` may be NULL. */
SubmissionContext *context_new(const ClassRules *rules, const char *name, const Origin *origin, const char *sources);
/* For a student who handed in nothing. */
SubmissionContext *context_of_student(const ClassRules *rules, const Student *student);
void context_free(SubmissionContext *context);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SubmissionContext, context_free)

/* The result under the settings, marks and lateness. With `only`, it covers that exercise alone. */
Result *context_score(const SubmissionContext *context, const ClassRules *rules, const Examination *examination,
                      const Exercise *only);
Summary *context_summary(const SubmissionContext *context, const Result *result);

/* The steps of context_new, in members.c and lateness.c. */
void context_find_members(SubmissionContext *context, const ClassRules *rules, const char *name, const Origin *origin,
                          const char *sources);
void context_add_student(SubmissionContext *context, const Student *student, bool is_claimed);
void context_settle_lateness(SubmissionContext *context, const ClassRules *rules, const char *name,
                             const Origin *origin);
/* The last moment at which work can still earn something, in Unix time; G_MAXINT64 if there is none. */
gint64 context_cutoff(const SubmissionContext *context, const ClassRules *rules);

#endif
