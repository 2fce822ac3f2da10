/* Owns a submission's total: its exercises, deductions, lateness and a person's last word. */
#include "score/score.h"

#include "score/exercise.h"

#include <math.h>

static void adjust(json_t *result, double *total, double points, const char *reason)
{
    json_t *rounded = json_points(points);
    *total += json_number_value(rounded);
    json_append_to(result, "adjustments", json_pack("{soso}", "reason", json_text(reason), "points", rounded));
}

static void apply_packaging(json_t *result, double *total, const Policy *policy)
{
    const json_t *failure = json_find(json_object_get(result, "packaging"), "status", "fail");
    if (failure == NULL || json_get_text(result, "cause") != NULL)
        return;
    if (policy->packaging_deduction > 0 && *total > 0)
        adjust(result, total, -MIN(policy->packaging_deduction, *total), "not packed as the handout asks");
    size_t index = 0;
    json_array_foreach (json_object_get(result, "packaging"), index, failure) {
        if (policy->flag_packaging && json_text_is(failure, "status", "fail"))
            json_append_to(result, "flags",
                           json_pack("{ss ss sO}", "exercise", "packaging", "check", json_get_text(failure, "id"),
                                     "message", json_object_get(failure, "message")));
    }
}

static void apply_lateness(json_t *result, double *total, const ScoreTerms *terms)
{
    const Policy *policy = &terms->policy;
    if (terms->days_late == 0)
        return;
    bool too_late = policy->late_days > 0 && terms->days_late > policy->late_days;
    double share = too_late ? 1 : MIN(1, policy->late_percent_per_day * terms->days_late / 100);
    g_autofree char *reason = g_strdup_printf("late by %u day%s%s", terms->days_late, terms->days_late > 1 ? "s" : "",
                                              too_late ? ", past the last day accepted" : "");
    adjust(result, total, -MAX(0, *total) * share, reason);
}

static void apply_marks(json_t *result, double *total, const json_t *marks, const char *item)
{
    size_t index = 0;
    const json_t *mark = NULL;
    json_array_foreach (marks, index, mark) {
        double points = json_get_number(mark, "points");
        const char *reason = json_get_text(mark, "reason");
        if (json_text_is(mark, "item", item))
            adjust(result, total, g_str_equal(item, "total") ? points - *total : points, reason ? reason : "");
    }
}

static void copy_field(json_t *to, const json_t *from, const char *key)
{
    if (json_object_get(from, key) != NULL)
        json_object_set_new(to, key, json_deep_copy(json_object_get(from, key)));
}

static double sum_of(const json_t *exercises, const char *key)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(exercises); i++)
        sum += json_get_number(json_array_get(exercises, i), key);
    return sum;
}

static double pending_points(const json_t *exercises)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(exercises); i++) {
        size_t index = 0;
        const json_t *check = NULL;
        json_array_foreach (json_object_get(json_array_get(exercises, i), "checks"), index, check)
            sum += json_text_is(check, "status", "pending") ? json_get_number(check, "max_score") : 0;
    }
    return sum;
}

json_t *score_result(const Assignment *assignment, const json_t *findings, const ScoreTerms *terms)
{
    const char *trouble = json_get_text(findings, "error");
    json_t *result = json_pack("{si ss sO ss si si}", "schema", 1, "assignment", assignment->id, "submission",
                               json_object_get(findings, "submission"), "status", trouble ? "error" : "graded", "score",
                               0, "max_score", 0);
    json_set_text(result, "cause", trouble != NULL ? trouble : json_get_text(findings, "cause"));
    json_set_text(result, "title", assignment->title);
    json_set_text(result, "marks_note", assignment->marks_note);
    copy_field(result, findings, "sandbox");
    copy_field(result, findings, "origin");
    json_object_set_new(result, "packaging", json_array());
    copy_field(result, findings, "packaging");
    json_t *flags = json_array();
    json_t *exercises = score_exercises(assignment, findings, terms, flags);
    json_object_set_new(result, "exercises", exercises);
    json_object_set_new(result, "adjustments", json_array());
    json_object_set_new(result, "flags", flags);

    double total = sum_of(exercises, "score");
    apply_packaging(result, &total, &terms->policy);
    apply_lateness(result, &total, terms);
    apply_marks(result, &total, terms->marks, "adjustment");
    apply_marks(result, &total, terms->marks, "total");
    bool has_exercises = json_array_size(exercises) > 0;
    json_object_set_new(result, "score", json_points(MAX(0, total)));
    json_object_set_new(result, "max_score",
                        json_points(has_exercises ? sum_of(exercises, "max_score")
                                                  : score_maximum(assignment, terms->weights, "total")));
    json_object_set_new(result, "pending_score", json_points(pending_points(exercises)));
    return result;
}

double score_maximum(const Assignment *assignment, const json_t *weights, const char *item)
{
    double sum = 0;
    bool found = false;
    for (const Exercise *exercise = assignment->exercises;
         exercise < assignment->exercises + assignment->exercises_count; exercise++) {
        for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
            g_autofree char *name = score_item(exercise, check);
            if (g_str_equal(item, "total") || g_str_equal(item, exercise->name) || g_str_equal(item, name)) {
                sum += check_maximum(exercise, check, weights);
                found = true;
            }
        }
    }
    return found ? round(sum * 10000) / 10000 : -1;
}
