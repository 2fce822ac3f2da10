/* Reads the files that say who is in the class. */
#ifndef HEAPGRADE_ROSTER_ROSTER_FILE_H
#define HEAPGRADE_ROSTER_ROSTER_FILE_H

#include "roster/roster.h"

/* Adds a roster or a gradebook export. Add the oldest first: a student who is known already gains its columns. */
bool roster_add_file(Roster *roster, const SavedFile *file, const Settings *settings, GError **error);

#endif
