/* Marks that a person gave: lab demos, reports, overrides. */
#ifndef HEAPGRADE_COURSE_MARKS_H
#define HEAPGRADE_COURSE_MARKS_H

#include "course/roster.h"

/* Besides the items that ScoreTerms knows. Its "points" are days. */
#define ITEM_DAYS_LATE "days_late"

/* Appends {"student", "key", "item", "points", "reason", "place"} for each row that has points. */
bool marks_add_file(json_t *marks, const SavedFile *file, const Assignment *assignment, const Settings *settings,
                    const Roster *roster, GError **error);
/* The marks for any of `keys` (an object's keys). Of two for one item, the later stays; if they
 * differ, [earlier, later] is added to `overruled`. */
json_t *marks_for(const json_t *marks, const json_t *keys, json_t *overruled);

#endif
