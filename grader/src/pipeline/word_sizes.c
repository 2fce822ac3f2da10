#include "pipeline/word_sizes.h"

#include "checks/reproducer.h"
#include "common/error.h"
#include "score/score.h"

#define ROUNDING_ERROR 1e-6

/* One exercise of one submission, on its way through the word sizes. */
typedef struct {
    Grading *grading;
    guint worker;
    const Assignment *assignment;
    const Exercise *exercise;
    GHashTable *files;
    RunOptions options;
} Attempt;

static Result *result_of(const Assignment *assignment, const Exercise *exercise, const GPtrArray *findings)
{
    g_autoptr(Examination) examination = examination_new(assignment->id, "", NULL);
    examination_add(examination, exercise->name, findings);
    return score_result(assignment, examination, &(ScorePolicy){.only = exercise});
}

double word_sizes_score(const Assignment *assignment, const Exercise *exercise, const GPtrArray *findings)
{
    g_autoptr(Result) result = result_of(assignment, exercise, findings);
    return result->score;
}

static bool builds(const GPtrArray *findings)
{
    FOR_EACH (const Finding, finding, findings) {
        if (finding->first_error != NULL)
            return false;
    }
    return true;
}

/* At equal scores, code that builds has more to tell the student, and marks that wait may yet be earned. */
static bool is_better(const Attempt *attempt, const GPtrArray *findings, const GPtrArray *than)
{
    g_autoptr(Result) one = result_of(attempt->assignment, attempt->exercise, findings);
    g_autoptr(Result) other = result_of(attempt->assignment, attempt->exercise, than);
    if (!G_APPROX_VALUE(one->score, other->score, ROUNDING_ERROR))
        return one->score > other->score;
    return builds(findings) != builds(than) ? builds(findings) : one->pending_score > other->pending_score;
}

static bool start(const Attempt *attempt, uint32_t word_size, ExerciseRun *run, GError **error)
{
    RunOptions options = attempt->options;
    if (options.earlier_word_size != word_size)
        options.earlier = NULL;
    options.word_size = word_size;
    return grading_start(attempt->grading, attempt->worker, attempt->exercise, attempt->files, options, run, error);
}

static GPtrArray *grade_in(const Attempt *attempt, uint32_t word_size, GError **error)
{
    ExerciseRun run;
    return start(attempt, word_size, &run, error) ? checks_run(&run, error) : NULL;
}

/* Valgrind cannot run a 32-bit program without symbols that distributions do not ship, so it gets the 64-bit build. */
static GPtrArray *grade_in_32_bits(const Attempt *attempt, GError **error)
{
    ExerciseRun for_valgrind;
    if (!start(attempt, 64, &for_valgrind, error) || !checks_warm_up(&for_valgrind, error))
        return NULL;
    g_autoptr(GPtrArray) findings = grade_in(attempt, 32, error);
    if (findings == NULL || findings == attempt->options.earlier)
        return g_steal_pointer(&findings);
    return checks_run_valgrind(&for_valgrind, findings, error) ? g_steal_pointer(&findings) : NULL;
}

static bool is_required(const Exercise *exercise, const char *id)
{
    FOR_EACH_CHECK (check, exercise) {
        const Strings lists[] = {check->requires_all, check->requires_any};
        for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
            for (uint32_t i = 0; i < lists[list].count; i++) {
                if (g_str_equal(lists[list].items[i], id))
                    return true;
            }
        }
    }
    return false;
}

static bool falls_short(const Check *check, const Finding *finding)
{
    return finding->status == STATUS_FAIL || finding->first_error != NULL ||
           (finding->status == STATUS_SKIP && !finding->withheld && check->only_with == NULL);
}

static bool costs_marks(const Exercise *exercise, const Finding *finding)
{
    const Check *check = exercise_check(exercise, finding->id);
    bool shows_no_build = finding->first_error != NULL && check->on_failure == FAILURE_LOSES_POINTS;
    return falls_short(check, finding) &&
           (shows_no_build || check_is_decisive(check) || is_required(exercise, check->id));
}

/* Could the code earn more in 64 bits? Not if each loss has a reproducer, and each of those fails there too. */
static bool may_gain(const Attempt *attempt, const GPtrArray *findings, bool *gains, GError **error)
{
    g_autoptr(GPtrArray) losses = g_ptr_array_new();
    *gains = false;
    FOR_EACH (Finding, finding, findings) {
        if (!costs_marks(attempt->exercise, finding))
            continue;
        g_ptr_array_add(losses, finding);
        *gains |= finding->reproducer == NULL || reproducer_word_size(finding->reproducer) == 64;
    }
    if (losses->len == 0 || *gains)
        return true;
    ExerciseRun run;
    g_autoptr(GError) refusal = NULL;
    g_autoptr(GPtrArray) failures =
        start(attempt, 64, &run, &refusal) ? checks_replay_each(&run, losses, &refusal) : NULL;
    if (failures == NULL && !g_error_matches(refusal, HEAPGRADE_ERROR, ERROR_USAGE)) {
        g_propagate_error(error, g_steal_pointer(&refusal));
        return false;
    }
    FOR_EACH (const Finding, loss, losses)
        *gains |= records_find(failures, loss->id) == NULL;
    return true;
}

static bool is_valgrind_complaint(const Attempt *attempt, const Finding *finding)
{
    return grading_is_for_valgrind(attempt->grading, attempt->exercise, finding->id) &&
           falls_short(exercise_check(attempt->exercise, finding->id), finding);
}

static bool has_valgrind_complaint(const Attempt *attempt, const GPtrArray *findings)
{
    FOR_EACH (const Finding, finding, findings) {
        if (is_valgrind_complaint(attempt, finding))
            return true;
    }
    return false;
}

/* What valgrind says of a build that does not work is no evidence against the build that does. */
static void excuse_from_valgrind(const Attempt *attempt, GPtrArray *findings)
{
    for (guint i = 0; i < findings->len; i++) {
        Finding *charged = findings->pdata[i];
        if (!is_valgrind_complaint(attempt, charged))
            continue;
        Finding *excused = findings->pdata[i] = finding_new(charged->id);
        finding_pass(excused);
        texts_add(excused->remarks, "Valgrind runs only the 64-bit build, in which your code works less well. So "
                                    "this check could not be made, and it costs nothing.");
        record_free(charged);
    }
}

static ExerciseFindings *grade_from_32_bits(const Attempt *attempt, bool may_choose, GError **error)
{
    const char *name = attempt->exercise->name;
    g_autoptr(GPtrArray) narrow = grade_in_32_bits(attempt, error);
    if (narrow == NULL)
        return NULL;
    bool needs_64 = has_valgrind_complaint(attempt, narrow);
    if (!needs_64 && may_choose && !may_gain(attempt, narrow, &needs_64, error))
        return NULL;
    if (!needs_64)
        return exercise_findings_new(name, narrow, 32);

    g_autoptr(GPtrArray) wide = grade_in(attempt, 64, error);
    if (wide == NULL)
        return NULL;
    if (may_choose && is_better(attempt, wide, narrow))
        return exercise_findings_new(name, wide, 64);
    if (is_better(attempt, narrow, wide))
        excuse_from_valgrind(attempt, narrow);
    return exercise_findings_new(name, narrow, 32);
}

ExerciseFindings *word_sizes_grade(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files,
                                   RunOptions options, GError **error)
{
    Attempt attempt = {grading, worker, grading_assignment(grading), exercise, files, options};
    const uint32_t *sizes = grading_word_sizes(grading);
    if ((options.word_size != 0 ? options.word_size : sizes[0]) == 32)
        return grade_from_32_bits(&attempt, options.word_size == 0 && sizes[1] != 0, error);
    g_autoptr(GPtrArray) findings = grade_in(&attempt, 64, error);
    return findings != NULL ? exercise_findings_new(exercise->name, findings, 64) : NULL;
}

static bool loses_marks(const Exercise *exercise, const GPtrArray *findings)
{
    FOR_EACH (const Finding, finding, findings) {
        /* Findings that an earlier run left may be of checks that the assignment has since dropped. */
        if (exercise_check(exercise, finding->id) != NULL && costs_marks(exercise, finding))
            return true;
    }
    return false;
}

static char *note_on(const GPtrArray *in_64_bits, guint in_32_bits, bool has_loss)
{
    g_autofree char *names = texts_join(in_64_bits, ", ");
    if (in_64_bits->len == 0)
        return g_strconcat("Graded as a 32-bit program, as on the course's machine.",
                           has_loss ? " It does no better as a 64-bit one." : "", NULL);
    if (in_32_bits == 0)
        return g_strdup("Graded as a 64-bit program, since it does better so than with the course's 32 bits.");
    return g_strdup_printf("%s did better in 64 bits, so that result counts. The rest was graded in 32 bits, as on the "
                           "course's machine.",
                           names);
}

void word_sizes_describe(Examination *examination, const Assignment *assignment, uint32_t fixed)
{
    Toolchain *toolchain = examination->toolchain;
    if (toolchain == NULL || assignment->platform.word_size == 64)
        return;
    g_autoptr(GPtrArray) in_64_bits = texts_new();
    guint in_32_bits = 0;
    bool has_loss = false;
    FOR_EACH (const ExerciseFindings, exercise, examination->exercises) {
        in_32_bits += exercise->word_size == 32;
        has_loss |=
            exercise->word_size == 32 && loses_marks(assignment_exercise(assignment, exercise->name), exercise->checks);
        if (exercise->word_size == 64)
            texts_add(in_64_bits, "%s", exercise->name);
    }
    toolchain->word_size = fixed != 0 ? fixed : in_64_bits->len > 0 ? 64 : 32;
    g_clear_pointer(&toolchain->note, g_free);
    if (in_64_bits->len + in_32_bits > 0)
        toolchain->note = fixed != 0
                              ? g_strdup_printf("Graded as a %u-bit program, as the course's settings ask.", fixed)
                              : note_on(in_64_bits, in_32_bits, has_loss);
}
