#include "checks/neighbours.h"

#include "checks/public_test.h"
#include "common/files.h"
#include "common/pattern.h"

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

static bool add_neighbours(const ExerciseRun *run, const Check *check, GPtrArray *neighbours, GError **error)
{
    g_autoptr(GPtrArray) tests = public_tests_of(run, check, error);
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
static GPtrArray *run_all(const ExerciseRun *run, const GPtrArray *neighbours, GError **error)
{
    g_autoptr(GPtrArray) outputs = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < neighbours->len; i++) {
        const PublicTest *test = neighbours->pdata[i];
        g_autoptr(GPtrArray) built = g_ptr_array_new();
        g_auto(TestOutcome) seen = {0};
        if (!workspace_build(run->workspace, test->check->uses, built, error) ||
            !public_test_run(run, test, &seen, error))
            return NULL;
        g_ptr_array_add(outputs, seen.ending == NULL ? g_steal_pointer(&seen.output) : NULL);
    }
    return g_steal_pointer(&outputs);
}

static void add_reference_files(const ExerciseRun *run, Strings paths, GHashTable *files)
{
    for (uint32_t i = 0; i < paths.count; i++) {
        g_autofree char *path = g_build_filename(run->assignment->reference_folder, paths.items[i], NULL);
        GBytes *contents = file_read(path, NULL);
        if (contents != NULL)
            g_hash_table_insert(files, paths.items[i], contents);
    }
}

static const GPtrArray *reference_answers(const ExerciseRun *run, const GPtrArray *neighbours, GError **error)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&answers_lock);
    if (answers == NULL)
        answers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree char *key = g_strconcat(run->prepared->digest, run->exercise->name, NULL);
    GPtrArray *outputs = g_hash_table_lookup(answers, key);
    if (outputs != NULL)
        return outputs;
    g_autoptr(GHashTable) files = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_bytes_unref);
    add_reference_files(run, run->exercise->sources, files);
    add_reference_files(run, run->exercise->optional_sources, files);
    if (workspace_load(run->workspace, run->assignment, run->exercise, files, error))
        outputs = run_all(run, neighbours, error);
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
    Finding *first_diff;
    bool diffs_pass;
    bool rule_fails;
    guint hidden;
    guint hidden_failing;
} Tally;

static Tally tally_of(const Exercise *exercise, const GPtrArray *findings)
{
    Tally tally = {.diffs_pass = true};
    FOR_EACH (Finding, finding, findings) {
        const Check *check = exercise_check(exercise, finding->id);
        if (g_str_equal(check->kind, "diff")) {
            tally.first_diff = tally.first_diff != NULL ? tally.first_diff : finding;
            tally.diffs_pass &= finding->status == STATUS_PASS;
        }
        tally.rule_fails |=
            (g_str_equal(check->kind, "rule") || check->heap_rules != 0) && finding->status == STATUS_FAIL;
        tally.hidden += check->hidden && check->points > 0;
        tally.hidden_failing += check->hidden && check->points > 0 && finding->status != STATUS_PASS;
    }
    return tally;
}

bool neighbours_compare(const ExerciseRun *run, const GPtrArray *findings, GError **error)
{
    Tally tally = tally_of(run->exercise, findings);
    /* Code that obeys every rule is not hard-coded, so right submissions pay nothing here. */
    if (run->options.students_view || run->options.first_failure || run->assignment->reference_folder == NULL ||
        tally.first_diff == NULL || !tally.diffs_pass || !tally.rule_fails)
        return true;
    g_autoptr(GPtrArray) neighbours = g_ptr_array_new_with_free_func(public_test_free);
    FOR_EACH_CHECK (check, run->exercise) {
        if (g_str_equal(check->kind, "diff") && !add_neighbours(run, check, neighbours, error))
            return false;
    }
    g_autoptr(GPtrArray) actual = run_all(run, neighbours, error);
    const GPtrArray *expected = actual != NULL ? reference_answers(run, neighbours, error) : NULL;
    if (expected == NULL)
        return false;
    g_autofree char *evidence = evidence_of(neighbours, expected, actual);
    if (evidence == NULL && tally.hidden > 1 && tally.hidden_failing == tally.hidden)
        evidence = g_strdup_printf("Possible hard-coding: it passes every public test and none of the %u hidden ones, "
                                   "though it answers most near neighbours of the public tests rightly.",
                                   tally.hidden);
    if (evidence != NULL)
        g_ptr_array_add(tally.first_diff->flags, g_steal_pointer(&evidence));
    return true;
}
