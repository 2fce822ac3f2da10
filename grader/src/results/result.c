#include "results/result.h"

const char *const result_words[] = {"graded", "error", NULL};

static const Slot check_slots[] = {
    SLOT(CheckResult, finding, SLOT_EMBEDDED, REQUIRED, &finding_type),
    SLOT(CheckResult, score, SLOT_POINTS, REQUIRED),
    SLOT(CheckResult, max_score, SLOT_POINTS, REQUIRED),
    SLOT(CheckResult, title, SLOT_TEXT, REQUIRED),
    SLOT(CheckResult, rule, SLOT_TEXT, REQUIRED),
    SLOT(CheckResult, group, SLOT_TEXT),
    SLOT(CheckResult, hidden, SLOT_FLAG),
    SLOT(CheckResult, marked, SLOT_TEXT),
    SLOT(CheckResult, reproducer_file, SLOT_TEXT),
    SLOT(CheckResult, replay, SLOT_TEXT),
    SLOT(CheckResult, unfinished, SLOT_FLAG),
};
const RecordType check_result_type = RECORD_TYPE(CheckResult, check_slots, NULL);

bool check_has_evidence(const CheckResult *check)
{
    const Finding *finding = check->finding;
    return finding->message != NULL &&
           (finding->status == STATUS_FAIL || (finding->status == STATUS_PENDING && finding->first_error != NULL));
}

static const Slot exercise_slots[] = {
    SLOT(ExerciseResult, name, SLOT_TEXT, REQUIRED),
    SLOT(ExerciseResult, score, SLOT_POINTS, REQUIRED),
    SLOT(ExerciseResult, max_score, SLOT_POINTS, REQUIRED),
    SLOT(ExerciseResult, title, SLOT_TEXT, REQUIRED),
    SLOT(ExerciseResult, checks, SLOT_RECORDS, REQUIRED, &check_result_type),
};
const RecordType exercise_result_type = RECORD_TYPE(ExerciseResult, exercise_slots, NULL);

static const Slot adjustment_slots[] = {
    SLOT(Adjustment, reason, SLOT_TEXT, REQUIRED),
    SLOT(Adjustment, points, SLOT_POINTS, REQUIRED),
};
const RecordType adjustment_type = RECORD_TYPE(Adjustment, adjustment_slots, NULL);

static const Slot flag_slots[] = {
    SLOT(Flag, exercise, SLOT_TEXT, REQUIRED),
    SLOT(Flag, check, SLOT_TEXT, REQUIRED),
    SLOT(Flag, message, SLOT_TEXT, REQUIRED),
};
const RecordType flag_type = RECORD_TYPE(Flag, flag_slots, NULL);

static const char *problem_when_read(const void *result)
{
    return result_problem(result);
}

static const Slot result_slots[] = {
    SLOT(Result, schema, SLOT_INTEGER, REQUIRED),
    SLOT(Result, assignment, SLOT_TEXT, REQUIRED),
    SLOT(Result, submission, SLOT_TEXT, REQUIRED),
    SLOT(Result, status, SLOT_CHOICE, REQUIRED, .words = result_words),
    SLOT(Result, score, SLOT_POINTS, REQUIRED),
    SLOT(Result, max_score, SLOT_POINTS, REQUIRED),
    SLOT(Result, cause, SLOT_TEXT),
    SLOT(Result, title, SLOT_TEXT, REQUIRED),
    SLOT(Result, marks_note, SLOT_TEXT),
    SLOT(Result, sandbox, SLOT_TEXT),
    SLOT(Result, origin, SLOT_RECORD, WHEN_SET, &origin_type),
    SLOT(Result, toolchain, SLOT_RECORD, WHEN_SET, &toolchain_type),
    SLOT(Result, packaging, SLOT_RECORDS, REQUIRED, &packaging_item_type),
    SLOT(Result, exercises, SLOT_RECORDS, REQUIRED, &exercise_result_type),
    SLOT(Result, adjustments, SLOT_RECORDS, REQUIRED, &adjustment_type),
    SLOT(Result, flags, SLOT_RECORDS, REQUIRED, &flag_type),
    SLOT(Result, pending_score, SLOT_POINTS, REQUIRED),
    SLOT(Result, unfinished, SLOT_FLAG),
    SLOT(Result, students, SLOT_TEXTS),
    SLOT(Result, days_late, SLOT_INTEGER),
    SLOT(Result, lateness, SLOT_TEXT),
};
const RecordType result_type = RECORD_TYPE(Result, result_slots, problem_when_read);

/* Each of the parts was rounded to four decimals. */
static bool adds_up(double total, double sum, guint parts)
{
    return G_APPROX_VALUE(total, sum, 0.0001 * (parts + 1) + 1e-12 * ABS(sum));
}

static const char *exercise_problem(const ExerciseResult *exercise)
{
    double sum = 0;
    FOR_EACH (const CheckResult, check, exercise->checks) {
        CheckStatus status = check->finding->status;
        if (status == STATUS_UNTRIED)
            return "a check was not tried";
        if (check->score < 0 || check->score > check->max_score)
            return "a check's score is outside its range";
        bool is_measured = status == STATUS_FAIL && check->finding->metric != NULL;
        if (check->score > 0 && status != STATUS_PASS && check->marked == NULL && !is_measured)
            return "a check earns points that no pass, measure or person gave it";
        sum += check->score;
    }
    return adds_up(exercise->score, sum, exercise->checks->len) ? NULL : "an exercise is not the sum of its checks";
}

const char *result_problem(const Result *result)
{
    double sum = adjustments_sum(result->adjustments);
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        const char *problem = exercise_problem(exercise);
        if (problem != NULL)
            return problem;
        sum += exercise->score;
    }
    if (result->status == RESULT_ERROR && result->cause == NULL)
        return "an error has no cause";
    return adds_up(result->score, MAX(sum, 0), result->exercises->len) ? NULL : "the score is not the sum of its parts";
}

double adjustments_sum(const GPtrArray *adjustments)
{
    double sum = 0;
    FOR_EACH (const Adjustment, adjustment, adjustments)
        sum += adjustment->points;
    return sum;
}

void flags_add(GPtrArray *flags, const char *exercise, const char *check, const char *message)
{
    Flag *flag = records_add(flags, &flag_type);
    *flag = (Flag){g_strdup(exercise), g_strdup(check), g_strdup(message)};
}

char *item_name(const char *exercise, const char *check)
{
    return g_strconcat(exercise, "/", check, NULL);
}
