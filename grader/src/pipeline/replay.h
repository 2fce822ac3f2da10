/* Runs a reproducer against a submission's files. */
#ifndef HEAPGRADE_PIPELINE_REPLAY_H
#define HEAPGRADE_PIPELINE_REPLAY_H

#include "pipeline/grading.h"

/* The exercise that a reproducer's "# heapgrade EXERCISE CHECK" line names, or NULL. */
const Exercise *replay_exercise(const Assignment *assignment, const char *reproducer);
/* Findings for the checks that it fails. `check` is used if the reproducer names none; with NULL, all rules judge.
 * It runs in the word size that it names, or else in the one that would count for this code. */
GPtrArray *replay_run(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files,
                      const char *reproducer, const char *check, GError **error);

#endif
