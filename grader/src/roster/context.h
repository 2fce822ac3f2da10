/* A submission's context: whose it is, when it came, and which marks are about it. */
#ifndef HEAPGRADE_ROSTER_CONTEXT_H
#define HEAPGRADE_ROSTER_CONTEXT_H

#include "results/summary.h"
#include "roster/class_rules.h"
#include "roster/owners.h"

typedef struct {
    GPtrArray *members;       /* TeamMember */
    GPtrArray *students;      /* those of them whom a list has */
    const Identity *identity; /* the row that settles whose it is, or NULL */
    GHashTable *keys;         /* the set of keys by which a mark or an extension can mean this submission */
    GPtrArray *marks;         /* Mark */
    GPtrArray *notices;       /* Notice */
    gint64 time;              /* when it was handed in (Unix time), or 0 */
    gint64 deadline;          /* its own, with any extension; or 0 */
    uint32_t days_late;
    /* The rest are as in Summary. */
    GPtrArray *candidates;
    bool is_by_name;
    bool is_group_upload;
    bool hides_teammates;
    char *copy_of_team;
    bool is_untimed;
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
/* The deadline and the rule, as the student reads them; NULL if neither matters. */
char *context_lateness_text(const SubmissionContext *context, const ClassRules *rules);
/* The last moment at which work can still earn something, in Unix time; G_MAXINT64 if there is none. */
gint64 context_cutoff(const SubmissionContext *context, const ClassRules *rules);

#endif
