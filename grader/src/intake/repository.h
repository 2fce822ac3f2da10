/* Submissions that are git repositories, one for each student or team. */
#ifndef HEAPGRADE_INTAKE_REPOSITORY_H
#define HEAPGRADE_INTAKE_REPOSITORY_H

#include "assignment/assignment.h"
#include "intake/intake.h"

bool is_repository(const char *path);
/* Is it a repository whose files are only in its commits, as in a bare one? */
bool repository_shows_no_files(const char *path);
/* Is it a class, most of whose folders are repositories? */
bool holds_repositories(const Assignment *assignment, const char *folder);

/* Fills in the submission's origin. Unless the work tree holds the commit that counts by `cutoff` (Unix time), that
 * commit is written below `scratch` and graded in its place. Returns false only for a fault of the machine. */
bool repository_settle(const PackageRules *rules, const Limits *limits, Submission *submission, gint64 cutoff,
                       const char *scratch, GError **error);

#endif
