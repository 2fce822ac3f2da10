#include "pipeline/practice.h"

#include "common/error.h"
#include "common/files.h"
#include "common/pattern.h"
#include "common/text.h"
#include "output/console.h"
#include "output/feedback_folder.h"
#include "output/junit.h"
#include "output/terminal.h"
#include "pipeline/replay.h"
#include "pipeline/run.h"
#include "score/score.h"

#include <stdio.h>

/* Public, and so never the instructor's: practice cannot reveal the hidden tests. */
#define PRACTICE_SEED 0x7072616374696365U

static Submission *own_submission(const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    g_autofree char *name = g_filename_display_basename(whole);
    Submission *submission = submission_new(name, whole);
    submission->is_draft = true;
    return submission;
}

static bool on_graded(void *data, guint index, Examination *examination, GHashTable *files, GError **error)
{
    (void)index, (void)files, (void)error;
    *(Examination **)data = record_share(examination);
    return true;
}

static Result *result_of(const Practice *practice, GError **error)
{
    GradingSetup setup = {.limits = &default_limits, .jobs = practice->jobs, .no_sandbox = practice->no_sandbox};
    g_autoptr(Grading) grading = grading_open(practice->assignment, &setup, error);
    g_autoptr(GPtrArray) submissions = g_ptr_array_new_with_free_func(submission_free);
    g_ptr_array_add(submissions, own_submission(practice->path));
    g_autoptr(Examination) examination = NULL;
    GradingRun run = {{PRACTICE_SEED, .students_view = true}, practice->only, NULL, on_graded, &examination};
    if (grading == NULL || !grading_run(grading, submissions, &run, error))
        return NULL;
    /* The report's commands must work from where the student stands, so they name the path as it was typed. */
    ScorePolicy policy = {practice->assignment->policy, .only = practice->only, .path = practice->path};
    Result *result = score_result(practice->assignment, examination, &policy);
    g_ptr_array_set_size(result->flags, 0);
    return result;
}

static bool has_failure(const Result *result, bool judge_packaging)
{
    bool failed = result->cause != NULL || (judge_packaging && packaging_fails(result->packaging));
    FOR_EACH_SCORED (check, result)
        failed |= check->finding->status == STATUS_FAIL || check_has_evidence(check);
    return failed;
}

static void print_report(const Result *result, bool verbose)
{
    g_autofree char *report =
        terminal_report(result, &(TerminalStyle){terminal_wants_colour(), verbose, .is_practice = true});
    double hidden = 0;
    FOR_EACH_SCORED (check, result)
        hidden += check->hidden ? check->max_score : 0;
    fputs(report, stdout);
    if (hidden > 0)
        printf("%g of the points are for hidden checks, which this command does not run.\n", hidden);
    puts("Marking uses other generated tests, so its score can differ.");
}

bool practice_check(const Practice *practice, bool *fails, GError **error)
{
    Result *result = result_of(practice, error);
    if (result == NULL)
        return false;
    g_autoptr(GPtrArray) results = records_new();
    g_ptr_array_add(results, result);
    if (practice->json)
        console_print_record(result);
    if (practice->junit != NULL && !junit_write(practice->junit, results, error))
        return false;
    if (result->status == RESULT_ERROR)
        return fail_machine(error, "%s", result->cause);
    if (practice->save != NULL && !feedback_write(result, practice->save, error))
        return false;
    if (!practice->json)
        print_report(result, practice->verbose);
    /* Someone who works on one exercise is not handing in yet. */
    *fails = has_failure(result, practice->only == NULL);
    return true;
}

/* Text that was copied from a report page may hold no-break spaces. */
static char *typed_text(GBytes *contents)
{
    g_autofree char *text = text_from_saved_file(contents);
    return pattern_replace("\\xC2\\xA0", text, " ");
}

static char *read_reproducer(const char *path, GError **error)
{
    if (!g_str_equal(path, "-")) {
        g_autoptr(GBytes) contents = file_read(path, error);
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

static GPtrArray *replay(const Assignment *assignment, const Exercise *exercise, const char *path, const char *text,
                         const char *check, bool no_sandbox, GError **error)
{
    Submission *submission = own_submission(path);
    g_autoptr(Intake) intake = intake_read(assignment->package_rules, &default_limits, submission, error);
    submission_free(submission);
    for (uint32_t i = 0; intake != NULL && i < exercise->sources.count; i++) {
        if (!g_hash_table_contains(intake->files, exercise->sources.items[i])) {
            fail_usage(error, "%s has no usable %s", path, exercise->sources.items[i]);
            return NULL;
        }
    }
    GradingSetup setup = {.limits = &default_limits, .jobs = 1, .no_sandbox = no_sandbox};
    g_autoptr(Grading) grading = intake != NULL ? grading_open(assignment, &setup, error) : NULL;
    GPtrArray *findings = grading != NULL ? replay_run(grading, 0, exercise, intake->files, text, check, error) : NULL;
    if (findings == NULL)
        g_prefix_error(error, "cannot replay: ");
    return findings;
}

static GPtrArray *described(const Exercise *exercise, const GPtrArray *findings)
{
    GPtrArray *checks = records_new();
    FOR_EACH (Finding, finding, findings) {
        const Check *failed = exercise_check(exercise, finding->id);
        CheckResult *check = records_add(checks, &check_result_type);
        *check = (CheckResult){record_share(finding), .title = g_strdup(failed->title), .rule = g_strdup(failed->rule)};
    }
    return checks;
}

static void print_faults(const Exercise *exercise, const GPtrArray *checks)
{
    TerminalStyle style = {.colour = terminal_wants_colour(), .files_saved = true};
    FOR_EACH (const CheckResult, check, checks) {
        g_clear_pointer(&check->finding->command, g_free);
        g_autofree char *text = terminal_check(exercise->name, check, &style);
        fputs(text, stdout);
    }
    if (checks->len == 0)
        printf("pass  %s: these steps break no rule\n", exercise->name);
}

bool practice_replay(const Practice *practice, const char *reproducer, const char *check, bool *fails, GError **error)
{
    const Assignment *assignment = practice->assignment;
    const Exercise *exercise = practice->only;
    g_autofree char *text = read_reproducer(reproducer, error);
    if (text == NULL || (exercise == NULL && (exercise = exercise_of(assignment, text, reproducer, error)) == NULL))
        return false;
    g_autoptr(GPtrArray) findings =
        replay(assignment, exercise, practice->path, text, check, practice->no_sandbox, error);
    if (findings == NULL)
        return false;
    g_autoptr(GPtrArray) checks = described(exercise, findings);
    *fails = checks->len > 0;
    g_autoptr(json_t) document =
        json_pack("{si ss ss ss so}", "schema", 1, "assignment", assignment->id, "exercise", exercise->name, "status",
                  *fails ? "fail" : "pass", "checks", records_to_json(checks));
    if (practice->json)
        console_print_json(document);
    else
        print_faults(exercise, checks);
    return true;
}
