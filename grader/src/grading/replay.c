#include "grading/replay.h"

#include "util/pattern.h"

#define HEADER "^[ \\t]*#[ \\t]*heapgrade[ \\t]+(\\w+)[ \\t]+([\\w-]+)"

const Exercise *replay_exercise(const Assignment *assignment, const char *reproducer)
{
    g_autofree char *name = pattern_capture(HEADER, reproducer, 1);
    return assignment_exercise(assignment, name);
}

json_t *replay_run(Grading *grading, guint lane, const Exercise *exercise, GHashTable *files, const char *reproducer,
                   const char *check, GError **error)
{
    g_autofree char *named = pattern_capture(HEADER, reproducer, 2);
    if (replay_exercise(grading_assignment(grading), reproducer) == exercise)
        check = named;
    Exam exam;
    if (!grading_exam(grading, lane, exercise, files, (ExamOptions){0}, &exam, error))
        return NULL;
    return checks_replay(&exam, reproducer, check, error);
}
