#include "checks/neighbours.h"

#include "checks/public_test.h"
#include "util/files.h"
#include "util/pattern.h"

/* What the reference printed for each neighbour: built and run once for a class. */
static GMutex answers_lock;
static GHashTable *answers;

static gboolean nudge_number(const GMatchInfo *match, GString *result, void *count)
{
    const char *text = g_match_info_get_string(match);
    int start = 0, end = 0, number_start = 0, number_end = 0;
    g_match_info_fetch_pos(match, 0, &start, &end);
    if (!g_match_info_fetch_pos(match, 1, &number_start, &number_end) || number_start < 0) {
        g_string_append_len(result, text + start, end - start);
        return FALSE;
    }
    g_string_append_len(result, text + start, number_start - start);
    g_string_append_printf(result, "%" G_GUINT64_FORMAT,
                           g_ascii_strtoull(text + number_start, NULL, 10) + 1 + (*(guint *)count)++ % 3);
    g_string_append_len(result, text + number_end, end - number_end);
    return FALSE;
}

static char *varied(const char *text, const char *pattern)
{
    if (text == NULL || pattern == NULL)
        return g_strdup(text);
    guint count = 0;
    g_autoptr(GRegex) regex = pattern_compile(pattern, NULL);
    return g_regex_replace_eval(regex, text, -1, 0, 0, nudge_number, &count, NULL);
}

static bool add_neighbours(const Exam *exam, const Check *check, GPtrArray *neighbours, GError **error)
{
    g_autoptr(GPtrArray) tests = public_tests_of(exam, check, error);
    while (tests != NULL && tests->len > 0) {
        PublicTest *test = g_ptr_array_steal_index(tests, 0);
        g_autofree char *command = test->command;
        g_autofree char *input = test->input;
        test->command = varied(command, test->source->vary_run);
        test->input = varied(input, test->source->vary_input);
        if (g_str_equal(command, test->command) && g_strcmp0(input, test->input) == 0)
            public_test_free(test);
        else
            g_ptr_array_add(neighbours, test);
    }
    return tests != NULL;
}

/* Each neighbour's output; NULL where the program did not exit. */
static GPtrArray *run_all(const Exam *exam, const GPtrArray *neighbours, GError **error)
{
    g_autoptr(GPtrArray) outputs = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < neighbours->len; i++) {
        const PublicTest *test = neighbours->pdata[i];
        g_autoptr(GPtrArray) built = g_ptr_array_new();
        g_auto(TestRun) run = {0};
        if (!workspace_build(exam->workspace, test->check->uses, built, error) ||
            !public_test_run(exam, test, &run, error))
            return NULL;
        g_ptr_array_add(outputs, run.ending == NULL ? g_steal_pointer(&run.output) : NULL);
    }
    return g_steal_pointer(&outputs);
}

static void add_reference_files(const Exam *exam, Strings paths, GHashTable *files)
{
    for (uint32_t i = 0; i < paths.count; i++) {
        g_autofree char *path = g_build_filename(exam->assignment->reference_folder, paths.items[i], NULL);
        GBytes *contents = file_read(path, NULL);
        if (contents != NULL)
            g_hash_table_insert(files, paths.items[i], contents);
    }
}

static const GPtrArray *reference_answers(const Exam *exam, const GPtrArray *neighbours, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&answers_lock);
    if (answers == NULL)
        answers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *key = g_strconcat(exam->prepared->digest, exam->exercise->name, NULL);
    GPtrArray *outputs = g_hash_table_lookup(answers, key);
    if (outputs != NULL)
        return outputs;
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_bytes_unref);
    add_reference_files(exam, exam->exercise->sources, files);
    add_reference_files(exam, exam->exercise->optional_sources, files);
    if (workspace_load(exam->workspace, exam->assignment, exam->exercise, files, error))
        outputs = run_all(exam, neighbours, error);
    if (outputs != NULL)
        g_hash_table_insert(answers, g_steal_pointer(&key), outputs);
    return outputs;
}

static char *evidence_of(const GPtrArray *neighbours, const GPtrArray *expected, const GPtrArray *actual)
{
    guint answered = 0;
    guint failed = 0;
    g_autofree char *example = NULL;
    for (guint i = 0; i < neighbours->len; i++) {
        answered += expected->pdata[i] != NULL;
        if (expected->pdata[i] == NULL || g_strcmp0(expected->pdata[i], actual->pdata[i]) == 0 || failed++ > 0)
            continue;
        const PublicTest *test = neighbours->pdata[i];
        g_auto(Difference) difference = first_difference(expected->pdata[i], actual->pdata[i] ? actual->pdata[i] : "");
        example = g_strdup_printf("For the neighbour of %s (%s), line %u should be '%s' and is '%s'.", test->name,
                                  test->command, difference.line, difference.expected, difference.actual);
    }
    if (failed == 0 || failed * 2 < answered)
        return NULL;
    return g_strdup_printf("Possible hard-coding: it passes every public test, but fails %u of %u near neighbours, "
                           "which differ only by small changes to their numbers. %s",
                           failed, answered, example);
}

typedef struct {
    json_t *first_diff;
    bool diffs_pass;
    bool rule_fails;
    guint hidden;
    guint hidden_failing;
} Standing;

static Standing standing_of(const Exercise *exercise, const json_t *findings)
{
    Standing standing = {.diffs_pass = true};
    size_t index = 0;
    json_t *finding = NULL;
    json_array_foreach (findings, index, finding) {
        const Check *check = exercise_check(exercise, json_get_text(finding, "id"));
        if (check->cases_count > 0) {
            standing.first_diff = standing.first_diff != NULL ? standing.first_diff : finding;
            standing.diffs_pass &= finding_is(finding, "pass");
        }
        standing.rule_fails |= check_kind(check->kind)->run == NULL && finding_is(finding, "fail");
        standing.hidden += check->hidden && check->points > 0;
        standing.hidden_failing += check->hidden && check->points > 0 && !finding_is(finding, "pass");
    }
    return standing;
}

bool neighbours_compare(const Exam *exam, json_t *findings, GError **error)
{
    Standing standing = standing_of(exam->exercise, findings);
    /* Code that obeys every rule is not hard-coded, so right submissions pay nothing here. */
    if (exam->options.students_view || exam->options.first_failure || exam->assignment->reference_folder == NULL ||
        standing.first_diff == NULL || !standing.diffs_pass || !standing.rule_fails)
        return true;
    g_autoptr(GPtrArray) neighbours = g_ptr_array_new_with_free_func(public_test_free);
    for (uint32_t i = 0; i < exam->exercise->checks_count; i++) {
        const Check *check = &exam->exercise->checks[i];
        if (check->cases_count > 0 && !add_neighbours(exam, check, neighbours, error))
            return false;
    }
    g_autoptr(GPtrArray) actual = run_all(exam, neighbours, error);
    const GPtrArray *expected = actual != NULL ? reference_answers(exam, neighbours, error) : NULL;
    if (expected == NULL)
        return false;
    g_autofree char *evidence = evidence_of(neighbours, expected, actual);
    if (evidence == NULL && standing.hidden > 1 && standing.hidden_failing == standing.hidden)
        evidence = g_strdup_printf("Possible hard-coding: it passes every public test and none of the %u hidden ones, "
                                   "though it answers most near neighbours of the public tests rightly.",
                                   standing.hidden);
    if (evidence != NULL)
        json_append_to(standing.first_diff, "flags", json_text(evidence));
    return true;
}
