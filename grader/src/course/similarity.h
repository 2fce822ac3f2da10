/* Finds submissions that share code. It is evidence for a person, and changes no score. */
#ifndef HEAPGRADE_COURSE_SIMILARITY_H
#define HEAPGRADE_COURSE_SIMILARITY_H

#include "store/store.h"

/* The most alike first: {"percent", "tokens", "sides": two of {"percent", "summary",
 * "folder"}, "runs": [two of {"file", "from", "to"}]}. A side's percent is the share of its own code
 * that the other has. `starter` may be NULL. */
json_t *similarity_pairs(const Store *store, const Assignment *assignment, const char *starter, const json_t *summaries,
                         GError **error);
/* The folder that JPlag reads: submissions/NAME/ for each, and base/ for the starter. */
bool similarity_export(const Store *store, const Assignment *assignment, const json_t *summaries, const char *folder,
                       GError **error);
bool assignment_is_cpp(const Assignment *assignment);

#endif
