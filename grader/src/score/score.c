/* Owns a submission's total: its exercises, deductions, lateness and a person's last word. */
#include "score/score.h"

#include "score/exercise_score.h"

static void adjust(Result *result, double points, const char *reason)
{
    Adjustment *adjustment = records_add(result->adjustments, &adjustment_type);
    *adjustment = (Adjustment){g_strdup(reason), points_rounded(points)};
    result->score += adjustment->points;
}

static void apply_packaging(Result *result, const Policy *rules)
{
    if (!packaging_fails(result->packaging) || result->cause != NULL)
        return;
    if (rules->packaging_deduction > 0 && result->score > 0)
        adjust(result, -MIN(rules->packaging_deduction, result->score), "not packed as the handout asks");
    FOR_EACH (const PackagingItem, item, result->packaging) {
        if (rules->flag_packaging && item->status == PACKAGING_FAIL)
            flags_add(result->flags, "packaging", item->id, item->message);
    }
}

static void apply_lateness(Result *result, const Policy *rules, uint32_t days_late)
{
    result->days_late = days_late;
    if (days_late == 0)
        return;
    bool too_late = rules->late_days > 0 && days_late > rules->late_days;
    double share = too_late ? 1 : MIN(1, rules->late_percent_per_day * days_late / 100);
    g_autofree char *reason = g_strdup_printf("late by %u day%s%s", days_late, days_late > 1 ? "s" : "",
                                              too_late ? ", past the last day accepted" : "");
    adjust(result, -MAX(0, result->score) * share, reason);
}

static void apply_marks(Result *result, const GPtrArray *marks)
{
    FOR_EACH (const Mark, mark, marks) {
        if (g_str_equal(mark->item, ITEM_ADJUSTMENT))
            adjust(result, mark->points, mark->reason);
    }
    FOR_EACH (const Mark, mark, marks) {
        if (g_str_equal(mark->item, ITEM_TOTAL)) {
            adjust(result, mark->points - result->score, mark->reason);
            result->unfinished = false;
        }
    }
}

static Result *unscored_result(const Assignment *assignment, const Examination *examination)
{
    Result *result = record_new(&result_type);
    result->schema = 1;
    result->assignment = g_strdup(assignment->id);
    result->submission = g_strdup(examination->submission);
    result->status = examination->error != NULL ? RESULT_ERROR : RESULT_GRADED;
    result->cause = g_strdup(examination->error != NULL ? examination->error : examination->cause);
    result->title = g_strdup(assignment->title);
    result->marks_note = g_strdup(assignment->marks_note);
    result->sandbox = g_strdup(examination->sandbox);
    result->origin = record_share(examination->origin);
    result->toolchain = record_share(examination->toolchain);
    records_add_shared(result->packaging, examination->packaging);
    return result;
}

Result *score_result(const Assignment *assignment, const Examination *examination, const ScorePolicy *policy)
{
    Result *result = unscored_result(assignment, examination);
    score_exercises(result, assignment, examination, policy);
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        result->score += exercise->score;
        result->max_score += exercise->max_score;
    }
    FOR_EACH_SCORED (check, result) {
        result->pending_score += check->finding->status == STATUS_PENDING ? check->max_score : 0;
        result->unfinished |= check->unfinished;
    }
    apply_packaging(result, &policy->rules);
    apply_lateness(result, &policy->rules, policy->days_late);
    apply_marks(result, policy->marks);
    result->score = points_rounded(MAX(0, result->score));
    result->max_score = points_rounded(result->max_score);
    result->pending_score = points_rounded(result->pending_score);
    g_assert(result_problem(result) == NULL);
    return result;
}
