/* Submissions that are git repositories, one for each student or team. */
#ifndef HEAPGRADE_INTAKE_REPOSITORY_H
#define HEAPGRADE_INTAKE_REPOSITORY_H

#include "assignment/assignment.h"
#include "intake/intake.h"

bool is_repository(const char *path);
/* Is it a class, most of whose folders are repositories? */
bool holds_repositories(const Assignment *assignment, const char *folder);

/* Adds "commit" and "submitted" to the submission's origin. If there are commits after `cutoff` (Unix
 * time) and also before it, the last one before is exported to `scratch` and graded in place of the work
 * tree, and the origin has "later_commits". */
bool repository_settle(const Assignment *assignment, const Limits *limits, Submission *submission, gint64 cutoff,
                       const char *scratch, GError **error);

#endif
