/* Seeded properties of scoring, over random findings, weights and marks for the sample assignment. */
#include "score/score.h"
#include "util/files.h"

#include <criterion/criterion.h>

enum {
    ROUNDS = 500
};

static Assignment *load_sample(void)
{
    g_autofree char *folder = home_path("grader/tests/samples/stack");
    Assignment *assignment = assignment_load(folder, NULL);
    cr_assert_not_null(assignment);
    return assignment;
}

/* With no `random`, every check passes. */
static json_t *findings_for(const Assignment *assignment, GRand *random)
{
    static const char *const statuses[] = {"pass", "pass", "pass", "pass", "fail", "skip", "pending"};
    json_t *findings = json_pack("{ss}", "submission", "example");
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        const Exercise *exercise = &assignment->exercises[i];
        json_t *checks = json_array();
        for (uint32_t j = 0; j < exercise->checks_count; j++) {
            const char *status = statuses[random != NULL ? g_rand_int_range(random, 0, G_N_ELEMENTS(statuses)) : 0];
            json_array_append_new(checks,
                                  json_pack("{ssssss}", "id", exercise->checks[j].id, "status", status, "message", ""));
        }
        json_append_to(findings, "exercises", json_pack("{ssso}", "name", exercise->name, "checks", checks));
    }
    return findings;
}

static json_t *random_marks(GRand *random)
{
    static const char *const items[] = {"stack/style", "stack/disjoint", "stack", "extra", "adjustment", "total"};
    json_t *marks = json_array();
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
        if (g_rand_int_range(random, 0, 4) == 0)
            json_array_append_new(marks, json_pack("{sssfss}", "item", items[i], "points",
                                                   g_rand_double_range(random, -3, 9), "reason", "a test"));
    }
    return marks;
}

static double sum_of(const json_t *items, const char *key)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(items); i++)
        sum += json_get_number(json_array_get(items, i), key);
    return sum;
}

static void expect_consistent(const json_t *exercise)
{
    const json_t *checks = json_object_get(exercise, "checks");
    cr_assert_float_eq(json_get_number(exercise, "score"), sum_of(checks, "score"), 1e-3);
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        double score = json_get_number(check, "score");
        cr_assert(score >= 0 && score <= json_get_number(check, "max_score"));
        cr_assert(score == 0 || !(json_text_is(check, "status", "skip") || json_text_is(check, "status", "pending")));
    }
}

Test(score, parts_always_add_up_and_stay_in_range)
{
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(json_t) findings = findings_for(assignment, random);
        g_autoptr(json_t) marks = random_marks(random);
        g_autoptr(json_t) weights = json_pack("{sfsf}", "stack", g_rand_double_range(random, 0, 20), "stack/many",
                                              g_rand_double_range(random, 0, 5));
        ScoreTerms terms = {weights, marks, (uint32_t)g_rand_int_range(random, 0, 4), assignment->policy};
        g_autoptr(json_t) result = score_result(assignment, findings, &terms);
        const json_t *exercises = json_object_get(result, "exercises");
        double total = sum_of(exercises, "score") + sum_of(json_object_get(result, "adjustments"), "points");
        cr_assert_float_eq(json_get_number(result, "score"), MAX(0, total), 1e-6);
        cr_assert_float_eq(json_get_number(result, "max_score"), json_get_number(weights, "stack") + 5, 1e-3);
        for (size_t i = 0; i < json_array_size(exercises); i++)
            expect_consistent(json_array_get(exercises, i));
    }
}

Test(score, each_late_day_costs_its_share_until_the_last)
{
    static const double scores[] = {15, 13.5, 12, 0};
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(json_t) findings = findings_for(assignment, NULL);
    for (uint32_t days = 0; days < G_N_ELEMENTS(scores); days++) {
        g_autoptr(json_t) result =
            score_result(assignment, findings, &(ScoreTerms){NULL, NULL, days, assignment->policy});
        cr_assert_float_eq(json_get_number(result, "score"), scores[days], 1e-9);
    }
}
