/* The diff check: the course's drivers, run whole, against the public tests. */
#include "checks/kinds.h"
#include "checks/public_test.h"
#include "common/timing.h"

static void report(Finding *finding, const Exercise *exercise, const PublicTest *test, const TestOutcome *seen)
{
    const char *folder = exercise->public_as != NULL ? exercise->public_as : "";
    g_autofree char *input = test->input_name != NULL ? g_build_filename(folder, test->input_name, NULL) : NULL;
    finding->command = g_strjoin(" < ", test->command, input, NULL);
    if (seen->ending != NULL) {
        finding_set(finding, STATUS_FAIL, "In the test %s, the program %s.", test->name, seen->ending);
        return;
    }
    Difference difference = first_difference(test->expected, seen->output);
    finding_set(finding, STATUS_FAIL, "The output differs from %s, first in line %u.", test->name, difference.line);
    finding->expected = difference.expected;
    finding->actual = difference.actual;
}

bool check_diff(const ExerciseRun *run, const Check *check, Finding *finding, GError **error)
{
    gint64 start = timing_start();
    g_autoptr(GPtrArray) tests = public_tests_of(run, check, error);
    if (tests == NULL)
        return false;
    FOR_EACH (const PublicTest, test, tests) {
        g_auto(TestOutcome) seen = {0};
        if (!public_test_run(run, test, &seen, error))
            return false;
        if (seen.ending != NULL || !g_str_equal(seen.output, test->expected)) {
            report(finding, run->exercise, test, &seen);
            break;
        }
    }
    if (finding->status != STATUS_FAIL)
        finding_pass(finding);
    timing_add("public-tests", start);
    return true;
}

bool validate_diff(const Assignment *assignment, const Check *check, GError **error)
{
    if (check->cases_count == 0)
        return yaml_file_fail(assignment->file, check, "cases", error, "a diff check needs this key");
    for (const DiffCase *entry = check->cases; entry < check->cases + check->cases_count; entry++) {
        if (!assignment_has_pattern(assignment, entry, "match", entry->match, error) ||
            !assignment_has_pattern(assignment, entry, "vary_run", entry->vary_run, error) ||
            !assignment_has_pattern(assignment, entry, "vary_input", entry->vary_input, error))
            return false;
    }
    for (uint32_t i = 0; i < check->rewrite_count; i++) {
        const Rewrite *rewrite = &check->rewrite[i];
        if (!assignment_has_pattern(assignment, rewrite, "match", rewrite->match, error))
            return false;
        if (!g_regex_check_replacement(rewrite->with, NULL, NULL))
            return yaml_file_fail(assignment->file, rewrite, "with", error, "'%s' is not a replacement", rewrite->with);
    }
    return assignment_has_pattern(assignment, check, "rebase", check->rebase, error);
}
