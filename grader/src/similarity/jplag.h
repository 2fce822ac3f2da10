/* Lays submissions out as JPlag reads them. */
#ifndef HEAPGRADE_SIMILARITY_JPLAG_H
#define HEAPGRADE_SIMILARITY_JPLAG_H

#include "assignment/assignment.h"
#include "similarity/work.h"

/* Fills a new folder: submissions/NAME/ for each Work, earlier/NAME/ for those of earlier years, and base/ for what
 * was given. `starter` may be NULL. Returns the command that runs JPlag on it. */
char *jplag_export(const Assignment *assignment, const char *starter, const GPtrArray *works, const char *folder,
                   GError **error);

#endif
