/* Chooses the commit that counts, and tells when its work was last changed. docs/repositories.md has the rules. */
#ifndef HEAPGRADE_INTAKE_HISTORY_H
#define HEAPGRADE_INTAKE_HISTORY_H

#include "intake/git.h"
#include "intake/intake.h"

typedef enum {
    HISTORY_NONE,    /* nothing was ever committed */
    HISTORY_UNREAD,  /* git cannot read it */
    HISTORY_AT_HEAD, /* the commit is the one that a work tree would show */
    HISTORY_ELSEWHERE,
} HistoryOutcome;

/* Sets the commit of the submission's origin, and what else there is to say of that choice. */
HistoryOutcome history_choose(Git *git, const PackageRules *rules, gint64 cutoff, Submission *submission);
/* Sets the origin's time: that of the last commit that changed one of `paths`, or any file if there are none. */
void history_date(Git *git, const GPtrArray *paths, Origin *origin);

#endif
