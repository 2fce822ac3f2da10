/* heapgrade check */
#include "cli/cli.h"
#include "grading/grading.h"
#include "report/junit.h"
#include "report/terminal.h"
#include "score/score.h"
#include "util/error.h"

#include <stdio.h>

/* Public, and so never the instructor's: practice cannot reveal the hidden tests. */
#define PRACTICE_SEED 0x7072616374696365U

static const Usage usage = {
    .arguments = "ASSIGNMENT PATH",
    .summary = "Runs the checks that students may see on an archive, a source file or a working folder.\n"
               "Exits with 1 if one fails.",
    .examples = "  heapgrade check ASSIGNMENT .\n"
                "  heapgrade check ASSIGNMENT my-work.zip --only EXERCISE --save feedback\n",
    .least = 2,
    .most = 2,
};

static bool on_graded(void *data, guint index, json_t *findings, GHashTable *files, GError **error)
{
    (void)index, (void)files, (void)error;
    *(json_t **)data = json_incref(findings);
    return true;
}

static json_t *examine(const Assignment *assignment, const char *path, const Exercise *only, const GradingSetup *setup,
                       GError **error)
{
    g_autoptr(Grading) grading = grading_open(assignment, setup, error);
    g_autoptr(GPtrArray) submissions = g_ptr_array_new_with_free_func(submission_free);
    g_ptr_array_add(submissions, cli_own_submission(path));
    json_t *findings = NULL;
    GradingRun run = {{PRACTICE_SEED, .students_view = true}, only, NULL, on_graded, &findings};
    if (grading != NULL)
        grading_run(grading, submissions, &run, error);
    return findings;
}

static bool has_failure(const json_t *result, bool judge_packaging)
{
    bool failed = json_get_text(result, "cause") != NULL ||
                  (judge_packaging && json_find(json_object_get(result, "packaging"), "status", "fail") != NULL);
    size_t index = 0;
    const json_t *exercise = NULL;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise)
        failed |= json_find(json_object_get(exercise, "checks"), "status", "fail") != NULL;
    return failed;
}

/* The report's commands must work from where the student stands, so they name the path as it was typed. */
static json_t *result_of(const Assignment *assignment, json_t *findings, const char *path)
{
    g_autoptr(json_t) name = json_incref(json_object_get(findings, "submission"));
    json_set_text(findings, "submission", path);
    json_t *result = score_result(assignment, findings, &(ScoreTerms){.policy = assignment->policy});
    json_object_set(result, "submission", name);
    json_array_clear(json_object_get(result, "flags"));
    return result;
}

static double hidden_points(const json_t *result)
{
    double points = 0;
    const json_t *exercises = json_object_get(result, "exercises");
    for (size_t i = 0; i < json_array_size(exercises); i++) {
        size_t index = 0;
        const json_t *check = NULL;
        json_array_foreach (json_object_get(json_array_get(exercises, i), "checks"), index, check)
            points += json_is_true(json_object_get(check, "hidden")) ? json_get_number(check, "max_score") : 0;
    }
    return points;
}

static void print_report(const json_t *result, const TerminalStyle *style)
{
    g_autofree char *report = terminal_report(result, style);
    double hidden = hidden_points(result);
    fputs(report, stdout);
    if (hidden > 0)
        printf("%g of the points are for hidden checks, which this command does not run.\n", hidden);
    puts("Marking uses other generated tests, so its score can differ.");
}

int command_check(char **argv, GError **error)
{
    g_autofree char *only_name = NULL;
    g_autofree char *jobs = NULL;
    g_autofree char *save = NULL;
    g_autofree char *junit = NULL;
    gboolean json = FALSE, verbose = FALSE, no_sandbox = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("json", NONE, &json, "Print the result as one line of JSON", NULL),
        CLI_OPTION("only", STRING, &only_name, "Check one exercise", "EXERCISE"),
        CLI_OPTION("save", FILENAME, &save, "Write the report and the reproducers into a folder", "DIR"),
        CLI_OPTION("junit", FILENAME, &junit, "Write the result as JUnit XML too", "FILE"),
        CLI_OPTION("verbose", NONE, &verbose, "List every check", NULL),
        CLI_JOBS_OPTION(&jobs),
        CLI_NO_SANDBOX_OPTION(&no_sandbox),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, options, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_load(arguments[0], error) : NULL;
    const Exercise *only = NULL;
    GradingSetup setup = {.limits = &default_limits, .no_sandbox = no_sandbox};
    if (assignment == NULL || !cli_only(assignment, only_name, &only, error) || !cli_jobs(jobs, &setup.jobs, error) ||
        !cli_path_exists(arguments[1], error))
        return EXIT_TROUBLE;
    g_autoptr(json_t) findings = examine(assignment, arguments[1], only, &setup, error);
    if (findings == NULL)
        return EXIT_TROUBLE;
    g_autoptr(json_t) result = result_of(assignment, findings, arguments[1]);
    if (json)
        cli_print_json(result);
    g_autoptr(json_t) results = json_pack("[O]", result);
    if (junit != NULL && !junit_write(junit, results, error))
        return EXIT_TROUBLE;
    if (json_text_is(result, "status", "error"))
        fail_machine(error, "%s", json_get_text(result, "cause"));
    if (*error != NULL || (save != NULL && !store_write_feedback(result, save, error)))
        return EXIT_TROUBLE;
    if (!json)
        print_report(result, &(TerminalStyle){terminal_wants_colour(), verbose, false, false});
    /* Someone who works on one exercise is not handing in yet. */
    return has_failure(result, only == NULL) ? EXIT_CHECK_FAILED : EXIT_DONE;
}
