/* heapgrade replay */
#include "grading/replay.h"
#include "cli/cli.h"
#include "report/terminal.h"
#include "util/error.h"
#include "util/files.h"
#include "util/pattern.h"
#include "util/text.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "ASSIGNMENT PATH REPRODUCER",
    .summary = "Runs a reproducer, or a script that you typed, against a submission. Exits with 1 if it shows a\n"
               "fault. A REPRODUCER of - is read from standard input.",
    .examples = "  heapgrade replay ASSIGNMENT my-work/ feedback/EXERCISE-CHECK.txt\n",
    .least = 3,
    .most = 3,
};

/* Text that was copied from a report page may hold no-break spaces. */
static char *typed_text(GBytes *contents)
{
    g_autofree char *text = text_from_saved_file(contents);
    return pattern_replace("\\xC2\\xA0", text, " ");
}

static char *read_reproducer(const char *path, GError **error)
{
    if (!g_str_equal(path, "-")) {
        g_autoptr(GBytes) contents = cli_path_exists(path, error) ? file_read(path, error) : NULL;
        return contents != NULL ? typed_text(contents) : NULL;
    }
    GString *typed = g_string_new(NULL);
    for (int character; (character = getchar()) != EOF;)
        g_string_append_c(typed, (char)character);
    g_autoptr(GBytes) contents = g_string_free_to_bytes(typed);
    return typed_text(contents);
}

/* By the reproducer's own comment, its file's name, or there being only one. */
static const Exercise *exercise_of(const Assignment *assignment, const char *text, const char *path, GError **error)
{
    g_autofree char *name = g_path_get_basename(path);
    name[strcspn(name, "-")] = '\0';
    const Exercise *exercise = replay_exercise(assignment, text);
    if (exercise == NULL)
        exercise = assignment->exercises_count == 1 ? assignment->exercises : assignment_exercise(assignment, name);
    if (exercise == NULL)
        fail_usage(error, "%s does not say which exercise it is for; name one with --only", path);
    return exercise;
}

static json_t *replay(const Assignment *assignment, const Exercise *exercise, const char *path, const char *text,
                      const char *check, bool no_sandbox, GError **error)
{
    Submission *submission = cli_own_submission(path);
    g_autoptr(Intake) intake = intake_read(assignment->package_rules, &default_limits, submission, error);
    submission_free(submission);
    for (uint32_t i = 0; intake != NULL && i < exercise->sources.count; i++) {
        if (!g_hash_table_contains(intake->files, exercise->sources.items[i])) {
            fail_usage(error, "%s has no usable %s", path, exercise->sources.items[i]);
            return NULL;
        }
    }
    GradingSetup setup = {&default_limits, 1, no_sandbox};
    g_autoptr(Grading) grading = intake != NULL ? grading_open(assignment, &setup, error) : NULL;
    json_t *checks = grading != NULL ? replay_run(grading, 0, exercise, intake->files, text, check, error) : NULL;
    if (checks == NULL)
        g_prefix_error(error, "cannot replay: ");
    return checks;
}

static void print_faults(const Exercise *exercise, json_t *checks)
{
    TerminalStyle style = {.colour = terminal_wants_colour(), .files_saved = true};
    size_t index = 0;
    json_t *check = NULL;
    json_array_foreach (checks, index, check) {
        json_object_del(check, "command");
        g_autofree char *text = terminal_check(exercise->name, check, &style);
        fputs(text, stdout);
    }
    if (json_array_size(checks) == 0)
        printf("pass  %s: these steps break no rule\n", exercise->name);
}

int command_replay(char **argv, GError **error)
{
    g_autofree char *only = NULL;
    g_autofree char *check = NULL;
    gboolean json = FALSE, no_sandbox = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("only", STRING, &only, "The exercise, if the reproducer does not name it", "EXERCISE"),
        CLI_OPTION("check", STRING, &check, "The check whose test judges it (default: all but Memcheck)", "CHECK"),
        CLI_OPTION("json", NONE, &json, "Print the failed checks as one line of JSON", NULL),
        CLI_NO_SANDBOX_OPTION(&no_sandbox),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, options, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_load(arguments[0], error) : NULL;
    const Exercise *exercise = NULL;
    if (assignment == NULL || !cli_only(assignment, only, &exercise, error) || !cli_path_exists(arguments[1], error))
        return EXIT_TROUBLE;
    g_autofree char *text = read_reproducer(arguments[2], error);
    if (text == NULL || (exercise == NULL && (exercise = exercise_of(assignment, text, arguments[2], error)) == NULL))
        return EXIT_TROUBLE;
    g_autoptr(json_t) checks = replay(assignment, exercise, arguments[1], text, check, no_sandbox, error);
    if (checks == NULL)
        return EXIT_TROUBLE;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const Check *failed = exercise_check(exercise, json_get_text(json_array_get(checks, i), "id"));
        json_set_text(json_array_get(checks, i), "title", failed->title);
        json_set_text(json_array_get(checks, i), "rule", failed->rule);
    }
    bool fails = json_array_size(checks) > 0;
    g_autoptr(json_t) verdict = json_pack("{si ss ss ss sO}", "schema", 1, "assignment", assignment->id, "exercise",
                                          exercise->name, "status", fails ? "fail" : "pass", "checks", checks);
    if (json)
        cli_print_json(verdict);
    else
        print_faults(exercise, checks);
    return fails ? EXIT_CHECK_FAILED : EXIT_DONE;
}
