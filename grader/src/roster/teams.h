/* Reads a team list: a row for each member with a team column, or a row for each team with member columns. */
#ifndef HEAPGRADE_ROSTER_TEAMS_H
#define HEAPGRADE_ROSTER_TEAMS_H

#include "roster/roster.h"

/* Add it after the rosters. Without one, its students make the roster. */
bool roster_add_teams(Roster *roster, const SavedFile *file, GError **error);

#endif
