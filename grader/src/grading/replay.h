/* Runs a reproducer against a submission's files. */
#ifndef HEAPGRADE_GRADING_REPLAY_H
#define HEAPGRADE_GRADING_REPLAY_H

#include "grading/grading.h"

/* The exercise that a reproducer's "# heapgrade EXERCISE CHECK" line names, or NULL. */
const Exercise *replay_exercise(const Assignment *assignment, const char *reproducer);
/* Findings for the checks that it fails. `check` is used if the reproducer names none; with NULL, all rules judge. */
json_t *replay_run(Grading *grading, guint lane, const Exercise *exercise, GHashTable *files, const char *reproducer,
                   const char *check, GError **error);

#endif
