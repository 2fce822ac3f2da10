#include "pipeline/replay.h"

#include "checks/reproducer.h"
#include "common/error.h"
#include "pipeline/word_sizes.h"

typedef struct {
    Grading *grading;
    guint worker;
    const Exercise *exercise;
    GHashTable *files;
    const char *text;
    const char *check;
} Replay;

const Exercise *replay_exercise(const Assignment *assignment, const char *reproducer)
{
    g_autofree char *name = reproducer_exercise(reproducer);
    return assignment_exercise(assignment, name);
}

static GPtrArray *replay_in(const Replay *replay, uint32_t word_size, GError **error)
{
    ExerciseRun run;
    RunOptions options = {.word_size = word_size};
    if (!grading_start(replay->grading, replay->worker, replay->exercise, replay->files, options, &run, error))
        return NULL;
    return checks_replay(&run, replay->text, replay->check, error);
}

/* What the code earns in one word size, by the checks that a student may run. */
static bool score_in(const Replay *replay, uint32_t word_size, double *score, GError **error)
{
    RunOptions options = {.word_size = word_size, .students_view = true};
    g_autoptr(ExerciseFindings) graded =
        word_sizes_grade(replay->grading, replay->worker, replay->exercise, replay->files, options, error);
    if (graded != NULL)
        *score = word_sizes_score(grading_assignment(replay->grading), replay->exercise, graded->checks);
    return graded != NULL;
}

/* A refusal is no fault of the machine: the other word size may take the script. */
static bool try_in(const Replay *replay, uint32_t word_size, GPtrArray **failures, GError **refusal, GError **error)
{
    *failures = replay_in(replay, word_size, refusal);
    if (*failures != NULL || g_error_matches(*refusal, HEAPGRADE_ERROR, ERROR_USAGE))
        return true;
    g_propagate_error(error, g_steal_pointer(refusal));
    return false;
}

/* Where the two sizes disagree, a failure stands unless the code would be graded in the size in which it passes. */
static GPtrArray *replay_in_both(const Replay *replay, GError **error)
{
    g_autoptr(GPtrArray) narrow = NULL;
    g_autoptr(GPtrArray) wide = NULL;
    g_autoptr(GError) narrow_refusal = NULL;
    g_autoptr(GError) wide_refusal = NULL;
    if (!try_in(replay, 32, &narrow, &narrow_refusal, error) || !try_in(replay, 64, &wide, &wide_refusal, error))
        return NULL;
    if (narrow == NULL && wide == NULL) {
        g_propagate_error(error, g_steal_pointer(&narrow_refusal));
        return NULL;
    }
    bool prefers_64 = narrow == NULL;
    if (narrow != NULL && wide != NULL && (narrow->len > 0) != (wide->len > 0)) {
        double narrow_score = 0;
        double wide_score = 0;
        if (!score_in(replay, 32, &narrow_score, error) || !score_in(replay, 64, &wide_score, error))
            return NULL;
        prefers_64 = G_APPROX_VALUE(wide_score, narrow_score, 1e-6) ? wide->len > 0 : wide_score > narrow_score;
    }
    return prefers_64 ? g_steal_pointer(&wide) : g_steal_pointer(&narrow);
}

GPtrArray *replay_run(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files,
                      const char *reproducer, const char *check, GError **error)
{
    g_autofree char *named = reproducer_check(reproducer);
    bool is_its_exercise = replay_exercise(grading_assignment(grading), reproducer) == exercise;
    Replay replay = {grading, worker, exercise, files, reproducer, is_its_exercise ? named : check};
    const uint32_t *sizes = grading_word_sizes(grading);
    uint32_t stated = reproducer_word_size(reproducer);
    if (sizes[1] == 0)
        return replay_in(&replay, sizes[0], error);
    return stated != 0 ? replay_in(&replay, stated, error) : replay_in_both(&replay, error);
}
