/* Finds, with few processes, the scripts on which the student's code does nothing wrong. A process costs far more
 * than a script's calls, so scripts run in a row, and the adapter puts the allocator back to its start between
 * them. Nothing is concluded from a script that goes wrong here: the caller runs it again by itself. */
#ifndef CS234123_SCREEN_H
#define CS234123_SCREEN_H

#include "review.h"

/* Returns one answer for each HgScript. A known fault that leaves the heap sound does not count. */
bool *screen_scripts(HgRule *rule, const Knowledge *known, const GPtrArray *scripts);

#endif
