/* Marks that a person gave: lab demos, reports, overrides. */
#ifndef HEAPGRADE_ROSTER_MARKS_H
#define HEAPGRADE_ROSTER_MARKS_H

#include "roster/roster.h"

/* Appends a Mark for each row that has points. */
bool marks_add_file(GPtrArray *marks, const SavedFile *file, const Assignment *assignment, const Settings *settings,
                    const Roster *roster, GError **error);
/* The marks for any key in the set `keys`. Of two for one item, the later stays; if they differ, a Notice says so. */
GPtrArray *marks_for(const GPtrArray *marks, GHashTable *keys, GPtrArray *notices);

#endif
