/* Scoring: its rules one by one, and seeded properties over random findings, weights and marks. */
#include "score/score.h"
#include "common/files.h"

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
static Examination *examination_for(const Assignment *assignment, GRand *random)
{
    static const CheckStatus others[] = {STATUS_FAIL, STATUS_SKIP, STATUS_PENDING};
    Examination *examination = examination_new(assignment->id, "example", NULL);
    FOR_EACH_EXERCISE (exercise, assignment) {
        g_autoptr(GPtrArray) findings = records_new();
        FOR_EACH_CHECK (check, exercise) {
            Finding *finding = finding_new(check->id);
            g_ptr_array_add(findings, finding);
            if (random == NULL || g_rand_int_range(random, 0, 7) > 1)
                finding_pass(finding);
            else
                finding_set(finding, others[g_rand_int_range(random, 0, G_N_ELEMENTS(others))], "a test");
        }
        examination_add(examination, exercise->name, findings);
    }
    return examination;
}

static Finding *finding_of(const Examination *examination, const char *exercise, const char *id)
{
    Finding *finding = records_find(examination_findings(examination, exercise), id);
    cr_assert_not_null(finding, "the sample has no check %s/%s", exercise, id);
    return finding;
}

static const CheckResult *check_of(const Result *result, const char *exercise, const char *id)
{
    return records_find(((ExerciseResult *)records_find(result->exercises, exercise))->checks, id);
}

static void add_mark(GPtrArray *marks, const char *item, double points)
{
    Mark *mark = records_add(marks, &mark_type);
    *mark = (Mark){g_strdup(item), points, g_strdup("a test")};
}

static GPtrArray *random_marks(GRand *random)
{
    static const char *const items[] = {"stack/style", "stack/disjoint", "stack", "extra", "adjustment", "total"};
    GPtrArray *marks = records_new();
    for (size_t i = 0; i < G_N_ELEMENTS(items); i++) {
        if (g_rand_int_range(random, 0, 4) == 0)
            add_mark(marks, items[i], g_rand_double_range(random, -3, 9));
    }
    return marks;
}

static void add_weight(GPtrArray *weights, const char *item, double points)
{
    Weight *weight = records_add(weights, &weight_type);
    *weight = (Weight){g_strdup(item), points};
}

static double score_of(const Assignment *assignment, const Examination *examination, ScorePolicy policy)
{
    g_autoptr(Result) result = score_result(assignment, examination, &policy);
    return result->score;
}

Test(score, parts_add_up_and_the_maximum_is_the_assignments_whatever_was_graded)
{
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(Examination) examination = examination_for(assignment, random);
        if (g_rand_boolean(random))
            g_ptr_array_remove_index(examination->exercises, (guint)g_rand_int_range(random, 0, 2));
        g_autoptr(GPtrArray) marks = random_marks(random);
        g_autoptr(GPtrArray) weights = records_new();
        double stack = g_rand_double_range(random, 0, 20);
        add_weight(weights, "stack", stack);
        add_weight(weights, "stack/many", g_rand_double_range(random, 0, 5));
        ScorePolicy policy = {assignment->policy, weights, marks, (uint32_t)g_rand_int_range(random, 0, 4)};
        g_autoptr(Result) result = score_result(assignment, examination, &policy);
        double total = adjustments_sum(result->adjustments);
        FOR_EACH_SCORED (check, result) {
            total += check->score;
            cr_assert(check->score >= 0 && check->score <= check->max_score);
            cr_assert(check->score == 0 || check->finding->status == STATUS_PASS || check->marked != NULL);
        }
        cr_assert_float_eq(result->score, MAX(0, total), 1e-3);
        cr_assert_float_eq(result->max_score, stack + 5, 1e-3);
    }
}

Test(score, mending_a_check_never_lowers_the_score)
{
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    int gains = 0;
    for (int round = 0; round < ROUNDS; round++) {
        g_autoptr(Examination) examination = examination_for(assignment, random);
        ScorePolicy policy = {assignment->policy, .days_late = (uint32_t)g_rand_int_range(random, 0, 3)};
        FOR_EACH (Finding, finding, examination_findings(examination, "stack")) {
            double before = score_of(assignment, examination, policy);
            finding->status = STATUS_PASS;
            double after = score_of(assignment, examination, policy);
            cr_assert_geq(after, before);
            gains += after > before;
        }
    }
    cr_assert_gt(gains, ROUNDS / 2);
}

Test(score, a_result_is_the_same_after_it_is_written_and_read)
{
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    for (int round = 0; round < ROUNDS / 5; round++) {
        g_autoptr(Examination) examination = examination_for(assignment, random);
        g_autoptr(GPtrArray) marks = random_marks(random);
        g_autoptr(Result) result = score_result(assignment, examination, &(ScorePolicy){.marks = marks});
        g_autoptr(json_t) written = record_to_json(result);
        g_autoptr(Result) read = record_from_json(&result_type, written, NULL);
        cr_assert_not_null(read);
        g_autoptr(Result) copy = record_copy(read);
        g_autoptr(json_t) again = record_to_json(copy);
        cr_assert(json_equal(written, again));

        json_object_set_new(written, "score", json_real(result->score + 1));
        cr_assert_null(record_from_json(&result_type, written, NULL), "a score that does not add up was read");
    }
}

Test(score, each_late_day_costs_its_share_until_the_last)
{
    static const double scores[] = {15, 13.5, 12, 0};
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(Examination) examination = examination_for(assignment, NULL);
    for (uint32_t days = 0; days < G_N_ELEMENTS(scores); days++)
        cr_assert_float_eq(score_of(assignment, examination, (ScorePolicy){assignment->policy, .days_late = days}),
                           scores[days], 1e-9);
}

Test(score, a_check_without_a_finding_earns_nothing_and_leaves_the_result_unfinished)
{
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(Examination) examination = examination_for(assignment, NULL);
    GPtrArray *findings = (GPtrArray *)examination_findings(examination, "stack");
    g_ptr_array_remove(findings, finding_of(examination, "stack", "disjoint"));
    g_autoptr(GPtrArray) marks = records_new();
    g_autoptr(Result) result = score_result(assignment, examination, &(ScorePolicy){0});
    cr_assert_eq(check_of(result, "stack", "disjoint")->finding->status, STATUS_SKIP);
    cr_assert(result->unfinished);
    cr_assert_float_eq(result->score, 11, 1e-9);
    cr_assert_float_eq(result->max_score, 15, 1e-9);

    add_mark(marks, "stack/disjoint", 4);
    g_autoptr(Result) marked = score_result(assignment, examination, &(ScorePolicy){.marks = marks});
    cr_assert_not(marked->unfinished);
    cr_assert_float_eq(marked->score, 15, 1e-9);
}

Test(score, a_failed_precondition_takes_the_points_of_what_builds_on_it_until_a_person_passes_it)
{
    g_autoptr(Assignment) assignment = load_sample();
    g_autoptr(Examination) examination = examination_for(assignment, NULL);
    finding_set(finding_of(examination, "stack", "disjoint"), STATUS_FAIL, "a test");
    g_autoptr(Result) result = score_result(assignment, examination, &(ScorePolicy){0});
    cr_assert_eq(check_of(result, "stack", "memcheck")->finding->status, STATUS_SKIP);
    cr_assert_eq(check_of(result, "stack", "many")->finding->status, STATUS_PASS);

    g_autoptr(GPtrArray) marks = records_new();
    add_mark(marks, "stack/disjoint", 4);
    cr_assert_float_eq(score_of(assignment, examination, (ScorePolicy){.marks = marks}), 15, 1e-9);
}
