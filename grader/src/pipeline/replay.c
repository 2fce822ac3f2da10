#include "pipeline/replay.h"

#include "common/pattern.h"

#define HEADER "^[ \\t]*#[ \\t]*heapgrade[ \\t]+(\\w+)[ \\t]+([\\w-]+)"

const Exercise *replay_exercise(const Assignment *assignment, const char *reproducer)
{
    g_autofree char *name = pattern_capture(HEADER, reproducer, 1);
    return assignment_exercise(assignment, name);
}

GPtrArray *replay_run(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files,
                      const char *reproducer, const char *check, GError **error)
{
    g_autofree char *named = pattern_capture(HEADER, reproducer, 2);
    if (replay_exercise(grading_assignment(grading), reproducer) == exercise)
        check = named;
    ExerciseRun run;
    if (!grading_start(grading, worker, exercise, files, (RunOptions){0}, &run, error))
        return NULL;
    return checks_replay(&run, reproducer, check, error);
}
