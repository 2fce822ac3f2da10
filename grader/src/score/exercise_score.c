/* Scores stay unrounded until the last step. */
#include "score/exercise_score.h"

#include "common/pattern.h"

static char *shell_word(const char *text)
{
    return pattern_occurs("\\A[\\w./+][\\w./+-]*\\z", text) ? g_strdup(text) : g_shell_quote(text);
}

static void name_reproducer(CheckResult *check, const Assignment *assignment, const char *exercise, const char *path)
{
    Finding *finding = check->finding;
    if (finding->reproducer == NULL)
        return;
    g_autofree char *address = shell_word(assignment->address);
    g_autofree char *relative = g_strconcat(path[0] == '-' ? "./" : "", path, NULL);
    g_autofree char *submission = shell_word(relative);
    check->reproducer_file = g_strdup_printf("%s-%s.txt", exercise, finding->id);
    check->replay = g_strdup_printf("heapgrade replay %s %s %s", address, submission, check->reproducer_file);
    g_autofree char *command = finding->command;
    finding->command = command != NULL ? g_strconcat(command, " < ", check->reproducer_file, NULL) : NULL;
}

/* A failure that costs nothing is a pass with a remark, or with a flag. */
static Finding *softened(const Check *check, const Finding *failure)
{
    Finding *finding = finding_new(failure->id);
    finding_pass(finding);
    FOR_EACH (const char, remark, failure->remarks)
        texts_add(finding->remarks, "%s", remark);
    const char *actual = failure->actual;
    texts_add(check->on_failure == FAILURE_IS_FLAG ? finding->flags : finding->remarks, "%s%s%s%s %s", failure->message,
              actual ? " (" : "", actual ? actual : "", actual ? ")" : "", check->rule);
    FOR_EACH (const char, flag, failure->flags)
        texts_add(finding->flags, "%s", flag);
    return finding;
}

static Finding *finding_that_counts(const Check *check, const Finding *found, const char *error)
{
    if (found != NULL) {
        bool only_tells = check->on_failure == FAILURE_IS_REMARK || check->on_failure == FAILURE_IS_FLAG;
        return found->status == STATUS_FAIL && only_tells ? softened(check, found) : record_copy(found);
    }
    Finding *finding = finding_new(check->id);
    if (error != NULL)
        finding_set(finding, STATUS_ERROR, "The grader failed: %s", error);
    else
        finding_set(finding, STATUS_SKIP, "Not graded yet.");
    return finding;
}

static void mark_check(CheckResult *check, double score, const char *reason)
{
    Finding *finding = check->finding;
    if (finding->status == STATUS_PENDING || check->unfinished)
        g_clear_pointer(&finding->message, g_free);
    finding->status = score > check->max_score - 1e-6 ? STATUS_PASS : STATUS_FAIL;
    check->score = CLAMP(score, 0, check->max_score);
    check->unfinished = false;
    g_free(check->marked);
    check->marked = g_strdup(reason);
}

/* Nothing below the scale's first point, and a straight line from each point to the next. */
static double percent_on_scale(const Check *check, double measure)
{
    const ScalePoint *last = check->scale + check->scale_count - 1;
    for (const ScalePoint *point = check->scale; point < last && measure >= point->at; point++) {
        if (measure < point[1].at)
            return point->percent +
                   (point[1].percent - point->percent) * (measure - point->at) / (point[1].at - point->at);
    }
    return measure >= last->at ? last->percent : 0;
}

static void apply_scale(CheckResult *scored, const Check *check)
{
    Finding *finding = scored->finding;
    if (check->scale_count == 0 || finding->status != STATUS_PASS || finding->metric == NULL)
        return;
    double percent = percent_on_scale(check, finding->metric->value);
    scored->score = scored->max_score * percent / 100;
    if (percent < 100)
        finding_set(finding, STATUS_FAIL,
                    "The measure is %.1f %s, which earns %.0f%% of the marks. The scale ends at %g.",
                    finding->metric->value, finding->metric->unit, percent, check->scale[check->scale_count - 1].at);
}

static CheckResult *score_check(const Exercise *exercise, const Check *check, const Examination *examination,
                                const ScorePolicy *policy)
{
    const Finding *found = records_find(examination_findings(examination, exercise->name), check->id);
    CheckResult *scored = record_new(&check_result_type);
    *scored = (CheckResult){.finding = finding_that_counts(check, found, examination->error),
                            .max_score = check_maximum(exercise, check, policy->weights),
                            .title = g_strdup(check->title),
                            .rule = g_strdup(check->rule),
                            .group = g_strdup(check->group),
                            .hidden = check->hidden,
                            .unfinished = found == NULL && examination->error == NULL};
    scored->score = scored->finding->status == STATUS_PASS ? scored->max_score : 0;
    apply_scale(scored, check);
    g_autofree char *item = item_name(exercise->name, check->id);
    FOR_EACH (const Mark, mark, policy->marks) {
        if (g_str_equal(mark->item, item))
            mark_check(scored, mark->points, mark->reason);
    }
    return scored;
}

/* Takes away what the check has earned, or may yet earn, unless a person gave it. */
static bool take_away(CheckResult *check, const char *reason)
{
    CheckStatus status = check->finding->status;
    bool earns = status == STATUS_PASS || status == STATUS_PENDING || check->score > 0;
    if (reason == NULL || check->marked != NULL || !earns)
        return false;
    check->score = 0;
    finding_set(check->finding, STATUS_SKIP, "%s", reason);
    return true;
}

/* A check that was not run, or that waits for a person, holds nothing back. */
static bool is_met(const ExerciseResult *scored, const char *id)
{
    const CheckResult *check = records_find(scored->checks, id);
    const Finding *finding = check->finding;
    return check->unfinished || finding->withheld || finding->status == STATUS_PASS ||
           finding->status == STATUS_PENDING;
}

static char *unmet_precondition(const ExerciseResult *scored, const Exercise *exercise, const Check *check)
{
    for (uint32_t i = 0; i < check->requires_all.count; i++) {
        const char *id = check->requires_all.items[i];
        if (!is_met(scored, id))
            return g_strdup_printf("It counts only once this holds: %s.", exercise_check(exercise, id)->title);
    }
    for (uint32_t i = 0; i < check->requires_any.count; i++) {
        if (is_met(scored, check->requires_any.items[i]))
            return NULL;
    }
    return check->requires_any.count > 0 ? g_strdup("It counts only once some of the work that it builds on is right.")
                                         : NULL;
}

static void apply_preconditions(const ExerciseResult *scored, const Exercise *exercise)
{
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH_CHECK (check, exercise) {
            g_autofree char *reason = unmet_precondition(scored, exercise, check);
            changed |= take_away(scored->checks->pdata[check - exercise->checks], reason);
        }
    }
}

/* Why everything in this effect's reach earns nothing, or NULL. */
static char *zeroing(const ExerciseResult *scored, const Exercise *exercise, FailureEffect effect)
{
    FOR_EACH_CHECK (check, exercise) {
        const CheckResult *result = scored->checks->pdata[check - exercise->checks];
        if (check->on_failure == effect && result->finding->status == STATUS_FAIL)
            return g_strdup_printf("The handout gives no marks unless this holds: %s.", check->title);
    }
    return NULL;
}

static void add_up(ExerciseResult *scored)
{
    scored->score = scored->max_score = 0;
    FOR_EACH (const CheckResult, check, scored->checks) {
        scored->score += check->score;
        scored->max_score += check->max_score;
    }
}

/* Spreads the change in proportion, so that each check stays within its maximum and they still add up. */
static void mark_exercise(ExerciseResult *scored, double wanted, const char *reason)
{
    add_up(scored);
    double sum = scored->score;
    double room = scored->max_score - sum;
    FOR_EACH (CheckResult, check, scored->checks) {
        double own_room = check->max_score - check->score;
        double marked = wanted < sum ? check->score * wanted / sum
                        : room > 0   ? check->score + own_room * (wanted - sum) / room
                                     : check->score;
        if (!G_APPROX_VALUE(marked, check->score, 1e-9) || check->finding->status == STATUS_PENDING)
            mark_check(check, marked, reason);
        check->unfinished = false;
    }
}

static void finish(ExerciseResult *scored, const Exercise *exercise, const char *all_zero, const GPtrArray *marks)
{
    g_autofree char *zero = zeroing(scored, exercise, FAILURE_ZEROES_EXERCISE);
    FOR_EACH (CheckResult, check, scored->checks) {
        if (check->max_score > 0)
            take_away(check, all_zero != NULL ? all_zero : zero);
    }
    apply_preconditions(scored, exercise);
    FOR_EACH (const Mark, mark, marks) {
        if (g_str_equal(mark->item, exercise->name))
            mark_exercise(scored, MAX(0, mark->points), mark->reason);
    }
    add_up(scored);
    scored->score = points_rounded(scored->score);
    scored->max_score = points_rounded(scored->max_score);
    FOR_EACH (CheckResult, check, scored->checks) {
        check->score = points_rounded(check->score);
        check->max_score = points_rounded(check->max_score);
        check->finding->seeded = check->finding->withheld = false;
    }
}

void score_exercises(Result *result, const Assignment *assignment, const Examination *examination,
                     const ScorePolicy *policy)
{
    g_autofree char *all_zero = NULL;
    FOR_EACH_EXERCISE (exercise, assignment) {
        if (policy->only != NULL && exercise != policy->only)
            continue;
        ExerciseResult *scored = records_add(result->exercises, &exercise_result_type);
        scored->name = g_strdup(exercise->name);
        scored->title = g_strdup(exercise->title);
        FOR_EACH_CHECK (check, exercise) {
            CheckResult *added = score_check(exercise, check, examination, policy);
            g_ptr_array_add(scored->checks, added);
            name_reproducer(added, assignment, exercise->name, policy->path ? policy->path : examination->submission);
            FOR_EACH (const char, flag, added->finding->flags)
                flags_add(result->flags, exercise->name, check->id, flag);
            g_ptr_array_set_size(added->finding->flags, 0);
        }
        if (all_zero == NULL)
            all_zero = zeroing(scored, exercise, FAILURE_ZEROES_ALL);
    }
    FOR_EACH (ExerciseResult, scored, result->exercises)
        finish(scored, assignment_exercise(assignment, scored->name), all_zero, policy->marks);
}
