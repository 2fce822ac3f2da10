#include "checks/checks.h"

#include "checks/neighbours.h"
#include "checks/suite.h"
#include "util/error.h"

static const CheckKind kinds[] = {
    {"rule", NULL, .builds = true},
    {"build", check_build, .builds = true},
    {"diff", check_diff, .builds = true, .needs_cases = true},
    {"symbols", check_symbols, .builds = true, .needs_file = true},
    {"source", check_source, .needs_file = true},
    {"manual", check_manual, .builds = false},
};

const CheckKind *check_kind(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (g_str_equal(kinds[i].name, name))
            return &kinds[i];
    }
    return NULL;
}

char *check_kind_names(void)
{
    GString *names = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", kinds[i].name);
    return g_string_free(names, FALSE);
}

void finding_set(json_t *finding, const char *status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_set_text(finding, "status", status);
    json_set_text(finding, "message", message);
}

bool finding_is(const json_t *finding, const char *status)
{
    return json_text_is(finding, "status", status);
}

bool check_manual(const Exam *exam, const Check *check, json_t *finding, GError **error)
{
    (void)exam, (void)check, (void)error;
    finding_set(finding, "pending", "A person marks this.");
    return true;
}

static json_t *blank_findings(const Exercise *exercise, const ExamOptions *options)
{
    json_t *findings = json_array();
    for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
        bool only_tells = check->on_failure == FAILURE_IS_REMARK || check->on_failure == FAILURE_IS_FLAG;
        if (options->first_failure && only_tells && check->points == 0)
            continue;
        json_t *finding = json_pack("{ssss}", "id", check->id, "status", "pass");
        if (check->hidden && options->students_view) {
            finding_set(finding, "skip", "Hidden: only marking runs it.");
            json_object_set_new(finding, "withheld", json_true());
        }
        json_array_append_new(findings, finding);
    }
    return findings;
}

json_t *checks_without_running(const Exercise *exercise, const ExamOptions *options, const char *cause, bool absent)
{
    WhenAbsent effect = absent ? exercise->when_absent : ABSENT_FAILS;
    json_t *findings = blank_findings(exercise, options);
    bool told = effect != ABSENT_FAILS;
    size_t index = 0;
    json_t *finding = NULL;
    json_array_foreach (findings, index, finding) {
        const Check *check = exercise_check(exercise, json_get_text(finding, "id"));
        bool is_plain = check->on_failure == FAILURE_LOSES_POINTS && check->only_with == NULL;
        if (check_kind(check->kind)->run == check_manual) {
            check_manual(NULL, check, finding, NULL);
        } else if (effect == ABSENT_IS_PENDING && is_plain) {
            finding_set(finding, "pending", "%s A person marks this exercise.", cause);
        } else {
            /* One check carries the cause as a failure, and never one that would cost more than its own points. */
            finding_set(finding, !told && is_plain ? "fail" : "skip", "%s", cause);
            told |= is_plain;
        }
    }
    return findings;
}

json_t *checks_in_error(const Exercise *exercise, const ExamOptions *options, const char *cause)
{
    json_t *findings = blank_findings(exercise, options);
    for (size_t i = 0; i < json_array_size(findings); i++)
        finding_set(json_array_get(findings, i), "error", "The grader failed: %s", cause);
    return findings;
}

static bool has_optional_source(const Exam *exam, const char *name)
{
    Strings paths = exam->exercise->optional_sources;
    for (uint32_t i = 0; i < paths.count; i++) {
        if (g_str_equal(workspace_name(paths.items[i]), name))
            return g_hash_table_contains(exam->files, paths.items[i]);
    }
    return false;
}

/* Builds what the check uses. If it cannot run, `finding` stops being a pass. */
static bool make_ready(const Exam *exam, const Check *check, json_t *finding, GHashTable *explained, GError **error)
{
    const CheckKind *kind = check_kind(check->kind);
    if (check->only_with != NULL && !has_optional_source(exam, check->only_with)) {
        finding_set(finding, "skip", "There is no %s, which is optional.", check->only_with);
        return true;
    }
    if (!kind->builds && check->uses.count == 0)
        return true;
    g_autoptr(GPtrArray) outcomes = g_ptr_array_new();
    if (!workspace_build(exam->workspace, check->uses, outcomes, error))
        return false;
    const StepOutcome *last = outcomes->len > 0 ? outcomes->pdata[outcomes->len - 1] : NULL;
    if (last == NULL || last->failure == NULL)
        return true;
    /* The compiler's words are shown once, by the first check that needed the step. */
    bool is_new = g_hash_table_add(explained, (void *)last);
    if (kind->run == check_build || (is_new && check->on_failure == FAILURE_LOSES_POINTS)) {
        finding_set_build_failure(finding, last);
    } else {
        finding_set(finding, "skip", "The code does not build.");
        if (is_new)
            g_hash_table_remove(explained, last);
    }
    return true;
}

/* Takes the earlier verdict over, where another seed cannot change it. */
static bool settle_as_earlier(const Exam *exam, const Check *check, json_t *finding)
{
    const json_t *earlier = json_find(exam->options.earlier, "id", check->id);
    if (earlier == NULL || json_is_true(json_object_get(earlier, "seeded")) ||
        json_find(exam->options.earlier, "status", "fail") != NULL)
        return false;
    json_set_text(finding, "status", json_get_text(earlier, "status"));
    json_object_set_new(finding, "settled", json_true());
    return true;
}

static bool run_each(const Exam *exam, json_t *findings, bool *stopped, GError **error)
{
    g_autoptr(GHashTable) explained = g_hash_table_new(NULL, NULL);
    size_t index = 0;
    json_t *finding = NULL;
    json_array_foreach (findings, index, finding) {
        const Check *check = exercise_check(exam->exercise, json_get_text(finding, "id"));
        CheckRun *run = check_kind(check->kind)->run;
        if (!finding_is(finding, "pass") || settle_as_earlier(exam, check, finding))
            continue;
        if (*stopped)
            finding_set(finding, "skip", "An earlier check failed.");
        else if (!make_ready(exam, check, finding, explained, error) ||
                 (run != NULL && finding_is(finding, "pass") && !run(exam, check, finding, error)))
            return false;
        *stopped |= exam->options.first_failure && check_is_decisive(check) && finding_is(finding, "fail");
    }
    return true;
}

static bool fails_whatever_the_seed(const Exercise *exercise, const json_t *findings)
{
    size_t index = 0;
    const json_t *finding = NULL;
    json_array_foreach (findings, index, finding) {
        if (finding_is(finding, "fail") && !json_is_true(json_object_get(finding, "seeded")) &&
            check_is_decisive(exercise_check(exercise, json_get_text(finding, "id"))))
            return true;
    }
    return false;
}

json_t *checks_run(const Exam *exam, GError **error)
{
    if (fails_whatever_the_seed(exam->exercise, exam->options.earlier))
        return json_deep_copy(exam->options.earlier);
    g_autoptr(json_t) findings = blank_findings(exam->exercise, &exam->options);
    bool stopped = false;
    if (!workspace_load(exam->workspace, exam->assignment, exam->exercise, exam->files, error) ||
        !suite_warm_up(exam, findings, error) || !run_each(exam, findings, &stopped, error))
        return NULL;
    if (!stopped && (!suite_run(exam, findings, error) || !neighbours_compare(exam, findings, error)))
        return NULL;
    return g_steal_pointer(&findings);
}

json_t *checks_replay(const Exam *exam, const char *reproducer, const char *check_id, GError **error)
{
    g_autoptr(json_t) findings = blank_findings(exam->exercise, &exam->options);
    g_autoptr(GHashTable) explained = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) rules = g_ptr_array_new();
    if (!workspace_load(exam->workspace, exam->assignment, exam->exercise, exam->files, error))
        return NULL;
    size_t index = 0;
    json_t *finding = NULL;
    json_array_foreach (findings, index, finding) {
        const Check *check = exercise_check(exam->exercise, json_get_text(finding, "id"));
        const json_t *rule = prepared_rule(exam->prepared, exam->exercise, check);
        if (rule == NULL || (check_id != NULL ? !g_str_equal(check->id, check_id)
                                              : json_is_true(json_object_get(rule, "memcheck")) || check->only_with))
            continue;
        if (!make_ready(exam, check, finding, explained, error))
            return NULL;
        if (!finding_is(finding, "pass")) {
            const char *log = json_get_text(finding, "log");
            fail_usage(error, "%s\n%s", json_get_text(finding, "message"), log != NULL ? log : "");
            return NULL;
        }
        g_ptr_array_add(rules, (void *)check);
    }
    if (rules->len == 0)
        fail_usage(error, "%s has no check '%s' that takes a script", exam->exercise->name, check_id ? check_id : "");
    if (rules->len == 0 || !suite_replay(exam, rules, reproducer, findings, error))
        return NULL;
    for (size_t i = json_array_size(findings); i-- > 0;) {
        if (!finding_is(json_array_get(findings, i), "fail"))
            json_array_remove(findings, i);
    }
    return g_steal_pointer(&findings);
}
