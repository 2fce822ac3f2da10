/* An origin: what a download, a repository or a hosted service says of a submission. */
#ifndef HEAPGRADE_RESULTS_ORIGIN_H
#define HEAPGRADE_RESULTS_ORIGIN_H

#include "results/record.h"

typedef struct {
    char *system;       /* "canvas", "moodle", "blackboard", "git" or "gradescope" */
    GPtrArray *users;   /* texts: the ids that the system has for whoever handed it in */
    GPtrArray *files;   /* texts: the names that the student gave the files */
    GPtrArray *entries; /* texts: the names that the download gives them */
    gint64 order;       /* higher is later */
    char *name;         /* of the student or the team, or NULL */
    char *submitted;    /* the time, as the system writes it, or NULL */
    bool late;
    bool resubmitted;  /* the download has an earlier attempt too */
    bool has_namesake; /* another account in the download has the same name */
    char *commit;
    gint64 cutoff;        /* the Unix time by which the commit was chosen, or 0 */
    gint64 later_commits; /* how many came too late to count */
    gint64 next_commit;   /* the Unix time from which a later commit would count instead, or 0 */
    char *time_doubt;     /* why the time of handing in cannot be told, or NULL */
    GPtrArray *notes;     /* texts: what else the staff should know of how it was read */
} Origin;
DECLARE_RECORD(Origin, origin_type)

Origin *origin_new(const char *system);
/* These two take NULL too. */
bool origin_is(const Origin *origin, const char *system);
const char *origin_first_user(const Origin *origin);

#endif
