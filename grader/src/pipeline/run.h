/* Takes submissions to examinations, on as many cores as it may use. The unit of work, and of the cache, is one
 * exercise of one submission. */
#ifndef HEAPGRADE_PIPELINE_RUN_H
#define HEAPGRADE_PIPELINE_RUN_H

#include "intake/intake.h"
#include "pipeline/grading.h"
#include "store/store.h"

/* Takes the examination of submission `index`, on any thread and in any order. It has an `error` if the grader or the
 * machine failed. `files` is what was graded, or NULL. Returning false stops the run. */
typedef bool Graded(void *data, guint index, Examination *examination, GHashTable *files, GError **error);

typedef struct {
    RunOptions options;
    const Exercise *only; /* NULL: all. Otherwise the other exercises get findings only where that runs nothing */
    Store *cache;         /* may be NULL */
    Graded *graded;
    void *data;
} GradingRun;

bool grading_run(Grading *grading, const GPtrArray *submissions, const GradingRun *run, GError **error);

#endif
