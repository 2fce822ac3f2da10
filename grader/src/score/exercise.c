#include "score/exercise.h"

#include "util/pattern.h"

/* One exercise being scored. `checks` are the result's, and hold unrounded scores until the end. */
typedef struct {
    const Exercise *exercise;
    json_t *checks;
} Sheet;

char *score_item(const Exercise *exercise, const Check *check)
{
    return g_strconcat(exercise->name, "/", check->id, NULL);
}

static double own_weight(const Exercise *exercise, const Check *check, const json_t *weights)
{
    g_autofree char *item = score_item(exercise, check);
    return json_object_get(weights, item) != NULL ? json_get_number(weights, item) : check->points;
}

double check_maximum(const Exercise *exercise, const Check *check, const json_t *weights)
{
    double weight = own_weight(exercise, check, weights);
    if (json_object_get(weights, exercise->name) == NULL || weight == 0)
        return weight;
    double sum = 0;
    for (uint32_t i = 0; i < exercise->checks_count; i++)
        sum += own_weight(exercise, &exercise->checks[i], weights);
    return weight * json_get_number(weights, exercise->name) / sum;
}

static bool is(const json_t *check, const char *status)
{
    return json_text_is(check, "status", status);
}

static void set_score(json_t *check, double score)
{
    json_object_set_new(check, "score", json_real(score));
}

static void add_flag(json_t *flags, const Exercise *exercise, const Check *check, const json_t *message)
{
    json_array_append_new(flags, json_pack("{ssssso}", "exercise", exercise->name, "check", check->id, "message",
                                           json_deep_copy(message)));
}

static char *shell_word(const char *text)
{
    return pattern_occurs("\\A[\\w./+][\\w./+-]*\\z", text) ? g_strdup(text) : g_shell_quote(text);
}

static void name_reproducer(json_t *check, const Assignment *assignment, const Exercise *exercise,
                            const char *submission)
{
    if (json_get_text(check, "reproducer") == NULL)
        return;
    g_autofree char *file = g_strdup_printf("%s-%s.txt", exercise->name, json_get_text(check, "id"));
    g_autofree char *address = shell_word(assignment->address);
    g_autofree char *relative = g_strconcat(submission[0] == '-' ? "./" : "", submission, NULL);
    g_autofree char *path = shell_word(relative);
    g_autofree char *replay = g_strdup_printf("heapgrade replay %s %s %s", address, path, file);
    json_set_text(check, "reproducer_file", file);
    json_set_text(check, "replay", replay);
    if (json_get_text(check, "command") != NULL) {
        g_autofree char *command = g_strconcat(json_get_text(check, "command"), " < ", file, NULL);
        json_set_text(check, "command", command);
    }
}

/* A failure that costs nothing is a pass with a remark, or with a flag. */
static void soften(json_t *scored, const Exercise *exercise, const Check *check, const json_t *finding, json_t *flags)
{
    const char *actual = json_get_text(finding, "actual");
    g_autofree char *text = g_strdup_printf("%s%s%s%s %s", json_get_text(finding, "message"), actual ? " (" : "",
                                            actual ? actual : "", actual ? ")" : "", check->rule);
    g_autoptr(json_t) message = json_text(text);
    if (json_object_get(finding, "remarks") != NULL)
        json_object_set_new(scored, "remarks", json_deep_copy(json_object_get(finding, "remarks")));
    if (check->on_failure == FAILURE_IS_FLAG)
        add_flag(flags, exercise, check, message);
    else
        json_append_to(scored, "remarks", json_incref(message));
}

static json_t *score_check(const Exercise *exercise, const Check *check, const json_t *finding, const json_t *weights,
                           json_t *flags)
{
    double maximum = check_maximum(exercise, check, weights);
    json_t *scored = json_pack("{ss ss sf sf ss ss}", "id", check->id, "status", "pass", "score", 0.0, "max_score",
                               maximum, "title", check->title, "rule", check->rule);
    json_set_text(scored, "group", check->group);
    if (check->hidden)
        json_object_set_new(scored, "hidden", json_true());
    if (is(finding, "fail") && (check->on_failure == FAILURE_IS_REMARK || check->on_failure == FAILURE_IS_FLAG))
        soften(scored, exercise, check, finding, flags);
    else
        json_object_update_new(scored, json_deep_copy(finding));
    json_object_del(scored, "flags");
    json_object_del(scored, "seeded");
    for (size_t i = 0; i < json_array_size(json_object_get(finding, "flags")); i++)
        add_flag(flags, exercise, check, json_array_get(json_object_get(finding, "flags"), i));
    set_score(scored, is(scored, "pass") ? maximum : 0);
    return scored;
}

static void withhold(json_t *check, const char *reason)
{
    if (json_object_get(check, "marked") != NULL || !(is(check, "pass") || is(check, "pending")))
        return;
    set_score(check, 0);
    json_set_text(check, "status", "skip");
    json_set_text(check, "message", reason);
}

/* A check that was left out, or that waits for a person, holds nothing back. */
static bool is_met(const Sheet *sheet, const char *id)
{
    const json_t *check = json_find(sheet->checks, "id", id);
    return check == NULL || json_object_get(check, "withheld") != NULL || is(check, "pass") || is(check, "pending");
}

static char *unmet_precondition(const Sheet *sheet, const Check *check)
{
    for (uint32_t i = 0; i < check->requires_all.count; i++) {
        const char *id = check->requires_all.items[i];
        if (!is_met(sheet, id))
            return g_strdup_printf("It counts only once this holds: %s.", exercise_check(sheet->exercise, id)->title);
    }
    for (uint32_t i = 0; i < check->requires_any.count; i++) {
        if (is_met(sheet, check->requires_any.items[i]))
            return NULL;
    }
    return check->requires_any.count > 0 ? g_strdup("It counts only once some of the work that it builds on is right.")
                                         : NULL;
}

static void apply_preconditions(const Sheet *sheet)
{
    /* A chain of preconditions is no longer than the list. */
    for (size_t round = 0; round < json_array_size(sheet->checks); round++) {
        size_t index = 0;
        json_t *check = NULL;
        json_array_foreach (sheet->checks, index, check) {
            g_autofree char *reason =
                unmet_precondition(sheet, exercise_check(sheet->exercise, json_get_text(check, "id")));
            if (reason != NULL)
                withhold(check, reason);
        }
    }
}

/* Why everything in this effect's reach earns nothing, or NULL. */
static char *zeroing(const Sheet *sheet, FailureEffect effect)
{
    size_t index = 0;
    const json_t *scored = NULL;
    json_array_foreach (sheet->checks, index, scored) {
        const Check *check = exercise_check(sheet->exercise, json_get_text(scored, "id"));
        if (check->on_failure == effect && is(scored, "fail"))
            return g_strdup_printf("The handout gives no marks unless this holds: %s.", check->title);
    }
    return NULL;
}

static void withhold_all(const Sheet *sheet, const char *reason)
{
    for (size_t i = 0; reason != NULL && i < json_array_size(sheet->checks); i++) {
        json_t *check = json_array_get(sheet->checks, i);
        if (json_get_number(check, "max_score") > 0)
            withhold(check, reason);
    }
}

static void mark_check(json_t *check, double score, const char *reason)
{
    double maximum = json_get_number(check, "max_score");
    set_score(check, CLAMP(score, 0, maximum));
    if (is(check, "pending"))
        json_object_del(check, "message");
    json_set_text(check, "status", score > maximum - 1e-6 ? "pass" : "fail");
    json_set_text(check, "marked", reason != NULL ? reason : "");
}

static double sum_of(const Sheet *sheet, const char *key)
{
    double sum = 0;
    for (size_t i = 0; i < json_array_size(sheet->checks); i++)
        sum += json_get_number(json_array_get(sheet->checks, i), key);
    return sum;
}

/* Spreads the change in proportion, so that each check stays within its maximum and they still add up. */
static void mark_exercise(const Sheet *sheet, double wanted, const char *reason)
{
    double sum = sum_of(sheet, "score");
    double room = sum_of(sheet, "max_score") - sum;
    size_t index = 0;
    json_t *check = NULL;
    json_array_foreach (sheet->checks, index, check) {
        double score = json_get_number(check, "score");
        double own_room = json_get_number(check, "max_score") - score;
        double marked = wanted < sum ? score * wanted / sum
                        : room > 0   ? score + own_room * (wanted - sum) / room
                                     : score;
        if (!G_APPROX_VALUE(marked, score, 1e-9) || is(check, "pending"))
            mark_check(check, marked, reason);
    }
}

static void apply_marks(const Sheet *sheet, const json_t *marks, bool to_checks)
{
    g_autofree char *prefix = g_strconcat(sheet->exercise->name, "/", NULL);
    size_t index = 0;
    const json_t *mark = NULL;
    json_array_foreach (marks, index, mark) {
        const char *item = json_get_text(mark, "item");
        json_t *check = g_str_has_prefix(item, prefix) ? json_find(sheet->checks, "id", item + strlen(prefix)) : NULL;
        if (to_checks && check != NULL)
            mark_check(check, json_get_number(mark, "points"), json_get_text(mark, "reason"));
        else if (!to_checks && g_str_equal(item, sheet->exercise->name))
            mark_exercise(sheet, MAX(0, json_get_number(mark, "points")), json_get_text(mark, "reason"));
    }
}

static json_t *finish(const Sheet *sheet)
{
    json_t *exercise = json_pack(
        "{ss so so ss so}", "name", sheet->exercise->name, "score", json_points(sum_of(sheet, "score")), "max_score",
        json_points(sum_of(sheet, "max_score")), "title", sheet->exercise->title, "checks", sheet->checks);
    size_t index = 0;
    json_t *check = NULL;
    json_array_foreach (sheet->checks, index, check) {
        json_object_del(check, "withheld");
        json_object_set_new(check, "score", json_points(json_get_number(check, "score")));
        json_object_set_new(check, "max_score", json_points(json_get_number(check, "max_score")));
    }
    return exercise;
}

static Sheet sheet_of(const Assignment *assignment, const Exercise *exercise, const json_t *findings,
                      const ScoreTerms *terms, json_t *flags)
{
    const json_t *found =
        json_object_get(json_find(json_object_get(findings, "exercises"), "name", exercise->name), "checks");
    Sheet sheet = {exercise, found != NULL ? json_array() : NULL};
    for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
        const json_t *finding = json_find(found, "id", check->id);
        if (finding == NULL)
            continue;
        json_t *scored = score_check(exercise, check, finding, terms->weights, flags);
        name_reproducer(scored, assignment, exercise, json_get_text(findings, "submission"));
        json_array_append_new(sheet.checks, scored);
    }
    apply_marks(&sheet, terms->marks, true);
    return sheet;
}

json_t *score_exercises(const Assignment *assignment, const json_t *findings, const ScoreTerms *terms, json_t *flags)
{
    g_autofree Sheet *sheets = g_new(Sheet, assignment->exercises_count);
    g_autofree char *all_zero = NULL;
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        sheets[i] = sheet_of(assignment, &assignment->exercises[i], findings, terms, flags);
        if (all_zero == NULL)
            all_zero = zeroing(&sheets[i], FAILURE_ZEROES_ALL);
    }
    json_t *exercises = json_array();
    for (const Sheet *sheet = sheets; sheet < sheets + assignment->exercises_count; sheet++) {
        if (sheet->checks == NULL)
            continue;
        g_autofree char *zero = zeroing(sheet, FAILURE_ZEROES_EXERCISE);
        withhold_all(sheet, all_zero != NULL ? all_zero : zero);
        apply_preconditions(sheet);
        apply_marks(sheet, terms->marks, false);
        json_array_append_new(exercises, finish(sheet));
    }
    return exercises;
}
