/* The diff check: the course's drivers, run whole, against the public tests. */
#include "checks/public_test.h"

#include "util/timing.h"

static void report(json_t *finding, const Exercise *exercise, const PublicTest *test, const TestRun *run)
{
    const char *folder = exercise->public_as != NULL ? exercise->public_as : "";
    g_autofree char *input = test->input_name != NULL ? g_build_filename(folder, test->input_name, NULL) : NULL;
    g_autofree char *command = g_strjoin(" < ", test->command, input, NULL);
    json_set_text(finding, "command", command);
    if (run->ending != NULL) {
        finding_set(finding, "fail", "In the test %s, the program %s.", test->name, run->ending);
        return;
    }
    g_auto(Difference) difference = first_difference(test->expected, run->output);
    finding_set(finding, "fail", "The output differs from %s, first in line %u.", test->name, difference.line);
    json_set_text(finding, "expected", difference.expected);
    json_set_text(finding, "actual", difference.actual);
}

bool check_diff(const Exam *exam, const Check *check, json_t *finding, GError **error)
{
    gint64 start = timing_start();
    g_autoptr(GPtrArray) tests = public_tests_of(exam, check, error);
    for (guint i = 0; tests != NULL && i < tests->len && finding_is(finding, "pass"); i++) {
        const PublicTest *test = tests->pdata[i];
        g_auto(TestRun) run = {0};
        if (!public_test_run(exam, test, &run, error))
            return false;
        if (run.ending != NULL || !g_str_equal(run.output, test->expected))
            report(finding, exam->exercise, test, &run);
    }
    timing_add("public-tests", start);
    return tests != NULL;
}
