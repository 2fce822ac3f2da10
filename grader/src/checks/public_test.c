#include "checks/public_test.h"

#include "common/error.h"
#include "common/files.h"
#include "common/job/job.h"
#include "common/pattern.h"
#include "common/text.h"

#include <inttypes.h>

enum {
    SHOWN_COLUMNS = 160,
    CONTEXT_COLUMNS = 40
};

static char *rebased(const char *text, const char *pattern)
{
    g_autofree char *start = pattern_capture(pattern, text, 1);
    if (start == NULL)
        return g_strdup(text);
    uint64_t base = g_ascii_strtoull(start, NULL, 16);
    GString *result = g_string_new(NULL);
    for (const char *address; (address = strstr(text, "0x")) != NULL;) {
        char *end = NULL;
        uint64_t value = g_ascii_strtoull(address, &end, 16);
        g_string_append_len(result, text, address - text);
        if (g_ascii_isxdigit(address[2]))
            g_string_append_printf(result, "start%+" PRId64, (int64_t)(value - base));
        else
            g_string_append_c(result, '0');
        text = end;
    }
    return g_string_free(g_string_append(result, text), FALSE);
}

static char *normalised(const Check *check, const char *raw)
{
    char *text = check->rebase != NULL ? rebased(raw, check->rebase) : g_strdup(raw);
    for (uint32_t i = 0; i < check->rewrite_count; i++) {
        g_autofree char *before = text;
        text = pattern_replace(check->rewrite[i].match, before, check->rewrite[i].with);
    }
    return text;
}

static char *read_text(const char *folder, const char *name, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GBytes) contents = file_read(path, error);
    return contents != NULL ? text_from_saved_file(contents) : NULL;
}

/* Fills in \1 and its like; with `spaced`, their underscores become spaces. */
static char *expand(const GMatchInfo *match, const char *template, bool spaced)
{
    GString *text = g_string_new(NULL);
    for (const char *at = template; *at != '\0'; at++) {
        if (at[0] != '\\' || !g_ascii_isdigit(at[1])) {
            g_string_append_c(text, *at);
            continue;
        }
        g_autofree char *group = g_match_info_fetch(match, *++at - '0');
        if (group != NULL)
            g_string_append(text, spaced ? g_strdelimit(group, "_", ' ') : group);
    }
    return g_string_free(text, FALSE);
}

static bool add_test(GPtrArray *tests, const Check *check, const DiffCase *source, const char *folder,
                     const GMatchInfo *match, GError **error)
{
    PublicTest *test = g_new0(PublicTest, 1);
    g_ptr_array_add(tests, test);
    test->check = check;
    test->source = source;
    test->name = g_strdup(g_match_info_get_string(match));
    test->command = expand(match, source->run, true);
    if (source->input != NULL) {
        test->input_name = expand(match, source->input, false);
        test->input = read_text(folder, test->input_name, error);
        if (test->input == NULL)
            return false;
    }
    g_autofree char *expected = read_text(folder, test->name, error);
    if (expected != NULL)
        test->expected = normalised(check, expected);
    return expected != NULL;
}

GPtrArray *public_tests_of(const ExerciseRun *run, const Check *check, GError **error)
{
    g_autofree char *folder = g_build_filename(run->assignment->folder, "public", run->exercise->public_folder, NULL);
    g_autoptr(GPtrArray) names = folder_names(folder);
    g_autoptr(GPtrArray) tests = g_ptr_array_new_with_free_func(public_test_free);
    for (const DiffCase *source = check->cases; source < check->cases + check->cases_count; source++) {
        g_autoptr(GRegex) regex = pattern_compile(source->match, NULL);
        for (guint i = 0; i < names->len; i++) {
            g_autoptr(GMatchInfo) match = NULL;
            if (g_regex_match(regex, names->pdata[i], 0, &match) &&
                !add_test(tests, check, source, folder, match, error))
                return NULL;
        }
    }
    if (tests->len > 0)
        return g_steal_pointer(&tests);
    fail_usage(error, "no file in %s matches the cases of the check %s", folder, check->id);
    return NULL;
}

void public_test_free(void *pointer)
{
    PublicTest *test = pointer;
    g_free(test->name);
    g_free(test->command);
    g_free(test->input_name);
    g_free(test->input);
    g_free(test->expected);
    g_free(test);
}

bool public_test_run(const ExerciseRun *run, const PublicTest *test, TestOutcome *seen, GError **error)
{
    g_auto(GStrv) argv = NULL;
    const char *address = sandbox_address(workspace_sandbox(run->workspace), ROLE_RUN, error);
    if (address == NULL || !g_shell_parse_argv(test->command, NULL, &argv, error))
        return false;
    g_autoptr(GBytes) input = test->input != NULL ? g_bytes_new_static(test->input, strlen(test->input)) : NULL;
    Job job = {.kind = JOB_PROGRAM, .argv = (const char *const *)argv, .input = input, .record_fd = -1};
    g_autoptr(JobOutcome) outcome = job_run(address, &job, error);
    if (outcome == NULL)
        return false;
    bool exited = outcome->ending == ENDED_BY_EXIT;
    g_autofree char *output = exited ? text_from_bytes(outcome->output) : g_strdup("");
    *seen = (TestOutcome){normalised(test->check, output), exited ? NULL : g_strdup(outcome->description),
                          job_hung(outcome)};
    return true;
}

void test_outcome_clear(TestOutcome *seen)
{
    g_free(seen->output);
    g_free(seen->ending);
}

/* The line from column `from`, with a word on whatever cannot be seen. */
static char *shown_line(const char *line, size_t from)
{
    size_t length = strcspn(line, "\n");
    if (length == 0)
        return g_strdup(*line == '\0' ? "(the end of the output)" : "(an empty line)");
    g_autofree char *rest = g_strndup(line + from, length - from);
    g_autofree char *text = text_excerpt(rest, 1, SHOWN_COLUMNS);
    return g_strconcat(from > 0 ? "[...] " : "", text, line[length] == '\0' ? " (with no newline)" : "", NULL);
}

static char *quoted(char *text)
{
    g_autofree char *owned = text;
    g_autofree char *escaped = g_strescape(text, NULL);
    return g_strconcat("\"", escaped, "\"", NULL);
}

Difference first_difference(const char *expected, const char *actual)
{
    guint line = 1;
    size_t start = 0;
    size_t at = 0;
    for (; expected[at] != '\0' && expected[at] == actual[at]; at++) {
        if (expected[at] == '\n') {
            line++;
            start = at + 1;
        }
    }
    size_t from = at - start > SHOWN_COLUMNS - CONTEXT_COLUMNS ? at - start - CONTEXT_COLUMNS : 0;
    Difference difference = {line, shown_line(expected + start, from), shown_line(actual + start, from)};
    g_autofree char *bare_expected = pattern_replace("\\s", difference.expected, "");
    g_autofree char *bare_actual = pattern_replace("\\s", difference.actual, "");
    if (g_str_equal(bare_expected, bare_actual))
        difference = (Difference){line, quoted(difference.expected), quoted(difference.actual)};
    return difference;
}

void difference_clear(Difference *difference)
{
    g_free(difference->expected);
    g_free(difference->actual);
}
