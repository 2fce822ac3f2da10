/* heapgrade grade */
#include "cli/cli.h"
#include "cluster/shard.h"
#include "cluster/slurm.h"
#include "course/course.h"
#include "grading/grading.h"
#include "hosted/hosted.h"
#include "report/junit.h"
#include "report/terminal.h"
#include "score/score.h"
#include "util/error.h"
#include "util/files.h"
#include "util/text.h"
#include "util/timing.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "ASSIGNMENT PATH...",
    .summary = "Runs every check and writes a result for each submission. A PATH is an archive, a source file,\n"
               "a submission's folder, or a folder or LMS download that holds many.",
    .examples = "  heapgrade grade ASSIGNMENT submissions/ --out results\n"
                "  heapgrade grade ASSIGNMENT one.zip --json --seed 7\n"
                "  heapgrade grade ASSIGNMENT submissions/ --out results --slurm\n",
    .least = 2,
    .most = -1,
};

typedef struct {
    char *out;
    char *only;
    char *jobs;
    char *seed;
    char *junit;
    char *hosted;
    char *shard;
    char *tasks;
    gboolean slurm;
    gboolean json;
    gboolean verbose;
    gboolean isolate;
    gboolean no_sandbox;
} Flags;

static void flags_clear(Flags *flags)
{
    g_free(flags->out);
    g_free(flags->only);
    g_free(flags->jobs);
    g_free(flags->seed);
    g_free(flags->junit);
    g_free(flags->hosted);
    g_free(flags->shard);
    g_free(flags->tasks);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Flags, flags_clear)

/* What the workers' findings go into. Output keeps the order of the submissions. */
typedef struct {
    const Flags *flags;
    const Exercise *only;
    const Service *service; /* with --hosted */
    Shard shard;            /* with --shard */
    Store *store;
    Course *course;
    guint total;
    GMutex lock;
    guint done;
    guint shown;
    json_t *waiting; /* a result, a row of the table, or null, for each submission */
    json_t *all;     /* with --junit: every result */
    const char *sandbox;
    guint errors;
} Tally;

/* A fault of the machine never replaces an earlier result. */
static bool keep(const Tally *tally, const json_t *findings, GHashTable *files, json_t **result, GError **error)
{
    const char *name = json_get_text(findings, "submission");
    bool failed = json_get_text(findings, "error") != NULL;
    g_autoptr(json_t) earlier = failed ? store_load_findings(tally->store, name, NULL) : NULL;
    if (earlier == NULL && ((files != NULL && !store_save_sources(tally->store, name, files, error)) ||
                            !store_save_findings(tally->store, findings, error)))
        return false;
    *result = course_result(tally->course, findings);
    return earlier != NULL || course_save(tally->course, findings, *result, error);
}

static json_t *shown_result(const Tally *tally, json_t *findings, json_t *result)
{
    json_t *exercises = json_object_get(findings, "exercises");
    if (tally->only == NULL)
        return json_incref(result);
    for (size_t i = json_array_size(exercises); i-- > 0;) {
        if (!json_text_is(json_array_get(exercises, i), "name", tally->only->name))
            json_array_remove(exercises, i);
    }
    return course_result(tally->course, findings);
}

static void count_in(Tally *tally, guint index, json_t *findings, json_t *stored)
{
    g_autoptr(json_t) result = shown_result(tally, findings, stored);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tally->lock);
    if (json_text_is(result, "status", "error")) {
        g_autofree char *text =
            g_strconcat(json_get_text(result, "submission"), ": ", json_get_text(result, "cause"), NULL);
        g_autofree char *safe = text_printable(text);
        fprintf(stderr, "heapgrade: %s\n", safe);
        tally->errors++;
    }
    if (tally->all != NULL)
        json_array_set(tally->all, index, result);
    bool whole = tally->flags->json || tally->total == 1;
    json_array_set_new(tally->waiting, index, whole ? json_incref(result) : terminal_row(result));
    for (; tally->flags->json && json_is_object(json_array_get(tally->waiting, tally->shown)); tally->shown++) {
        cli_print_json(json_array_get(tally->waiting, tally->shown));
        json_array_set_new(tally->waiting, tally->shown, json_null());
    }
    cli_progress("Graded", ++tally->done, tally->total);
}

static bool on_graded(void *data, guint index, json_t *findings, GHashTable *files, GError **error)
{
    Tally *tally = data;
    gint64 start = timing_start();
    g_autoptr(json_t) stored = NULL;
    if (!keep(tally, findings, files, &stored, error))
        return false;
    timing_add("reports", start);
    count_in(tally, index, findings, stored);
    return true;
}

static void print_summary(const Tally *tally)
{
    TerminalStyle style = {terminal_wants_colour(), tally->flags->verbose, .for_marker = true, .files_saved = true};
    const json_t *first = json_array_get(tally->waiting, 0);
    g_autofree char *text = tally->total == 1 ? terminal_report(first, &style) : terminal_table(tally->waiting, &style);
    g_autofree char *feedback = tally->total == 1
                                    ? store_feedback_folder(tally->store, json_get_text(first, "submission"))
                                    : g_build_filename(store_folder(tally->store), "feedback", NULL);
    g_autofree char *safe_feedback = text_printable(feedback);
    g_autofree char *page = course_page_path(tally->course);
    printf("%s\nSandbox:     %s\nResults:     %s\nFeedback:    %s\nClass page:  %s\n", text, tally->sandbox,
           store_folder(tally->store), safe_feedback, page);
}

static json_t *nulls(guint count)
{
    json_t *array = json_array();
    for (guint i = 0; i < count; i++)
        json_array_append_new(array, json_null());
    return array;
}

static GPtrArray *collect(Tally *tally, char **paths, const char *scratch, GError **error)
{
    g_autoptr(GPtrArray) submissions = g_ptr_array_new_with_free_func(submission_free);
    if (tally->service != NULL)
        g_ptr_array_add(submissions, service_submission(tally->service, paths[0]));
    else if (!course_collect(tally->course, paths, scratch, submissions, error))
        return NULL;
    if (tally->flags->shard != NULL)
        shard_select(&tally->shard, submissions);
    tally->total = submissions->len;
    tally->waiting = nulls(tally->total);
    tally->all = tally->flags->junit != NULL ? nulls(tally->total) : NULL;
    return g_steal_pointer(&submissions);
}

static bool grade_here(Tally *tally, Grading *grading, char **paths, uint64_t seed, GError **error)
{
    g_autoptr(GPtrArray) submissions = collect(tally, paths, grading_scratch(grading), error);
    if (submissions == NULL)
        return false;
    tally->sandbox = grading_sandbox_level(grading);
    GradingRun run = {{seed, .isolate = tally->flags->isolate}, tally->only, tally->store, on_graded, tally};
    cli_progress("Graded", 0, tally->total);
    return grading_run(grading, submissions, &run, error);
}

/* Each task repeats this very command with --shard, which then outranks --slurm. */
static bool grade_on_slurm(Tally *tally, char **argv, char **paths, guint jobs, GError **error)
{
    g_autofree char *scratch = store_private_path(tally->store, "unpacked-XXXXXX");
    if (g_mkdtemp(scratch) == NULL)
        return fail_errno(error, "cannot write in %s", store_folder(tally->store));
    g_autoptr(GPtrArray) submissions = collect(tally, paths, scratch, error);
    tree_remove(scratch);
    uint64_t tasks = slurm_usual_tasks(tally->total);
    if (submissions == NULL || !cli_number("--tasks", tally->flags->tasks, 1, G_MAXUINT16, &tasks, error))
        return false;
    g_autofree char *folder = store_private_path(tally->store, "slurm");
    if (!slurm_run(&(SlurmArray){argv, folder, (guint)MIN(tasks, tally->total), MAX(jobs, 1)}, error))
        return false;
    tally->sandbox = "on each node; see the results";
    for (guint i = 0; i < submissions->len; i++) {
        g_autoptr(json_t) findings =
            store_load_findings(tally->store, ((Submission *)submissions->pdata[i])->name, error);
        if (findings == NULL)
            return false;
        g_autoptr(json_t) stored = course_result(tally->course, findings);
        count_in(tally, i, findings, stored);
    }
    return true;
}

/* The class's files need the whole class, which a shard or a hosted job does not have. */
static bool conclude(const Tally *tally, GError **error)
{
    const Flags *flags = tally->flags;
    bool is_part = flags->shard != NULL || tally->service != NULL;
    gint64 start = timing_start();
    if (!is_part && !course_publish(tally->course, error))
        return false;
    timing_add("class", start);
    if (flags->junit != NULL && !(flags->slurm && is_part) && !junit_write(flags->junit, tally->all, error))
        return false;
    if (tally->service != NULL && tally->errors == 0) {
        g_autofree char *text = service_render(tally->service, json_array_get(tally->waiting, 0));
        fputs(text, stdout);
    } else if (flags->shard != NULL && !flags->json) {
        printf("Shard %s graded %u. When all shards have ended, run: heapgrade rescore %s\n", flags->shard,
               tally->total - tally->errors, store_folder(tally->store));
    } else if (!is_part && !flags->json) {
        print_summary(tally);
    }
    return tally->errors == 0 ||
           fail_machine(error, "%u of %u not graded; mend the cause and run the same command again to finish",
                        tally->errors, tally->total);
}

/* Scripts that read --json learn of a fault that stopped the run before any submission. */
static void print_errors(const Assignment *assignment, char **paths, const GError *error)
{
    for (; *paths != NULL && !g_error_matches(error, HEAPGRADE_ERROR, ERROR_USAGE); paths++) {
        g_autofree char *name = g_filename_display_basename(*paths);
        g_autoptr(json_t) findings = json_pack("{ssso}", "submission", name, "error", json_text(error->message));
        g_autoptr(json_t) result = score_result(assignment, findings, &(ScoreTerms){0});
        cli_print_json(result);
    }
}

static bool read_mode(Tally *tally, char **paths, GError **error)
{
    const Flags *flags = tally->flags;
    if (flags->tasks != NULL && !flags->slurm)
        return fail_usage(error, "--tasks goes with --slurm");
    if (flags->hosted == NULL)
        return flags->shard == NULL || shard_parse(flags->shard, &tally->shard, error);
    if (paths[1] != NULL || flags->json || flags->slurm || flags->shard != NULL)
        return fail_usage(error, "--hosted grades one PATH, without --json, --shard or --slurm");
    tally->service = service_find(flags->hosted, error);
    return tally->service != NULL;
}

static bool grade(const Assignment *assignment, char **argv, char **paths, Tally *tally, GError **error)
{
    const Flags *flags = tally->flags;
    GradingSetup setup = {.no_sandbox = flags->no_sandbox};
    uint64_t seed = 0;
    if (!read_mode(tally, paths, error) || !cli_only(assignment, flags->only, &tally->only, error) ||
        !cli_jobs(flags->jobs, &setup.jobs, error) || !cli_number("--seed", flags->seed, 0, UINT64_MAX, &seed, error))
        return false;
    for (char **path = paths; *path != NULL; path++) {
        if (!cli_path_exists(*path, error))
            return false;
    }
    g_autofree char *usual_out = g_build_filename("heapgrade-results", assignment->id, NULL);
    bool is_shared = flags->shard != NULL || flags->slurm;
    g_autoptr(Store) store = store_open(flags->out != NULL ? flags->out : usual_out, assignment, is_shared, error);
    g_autoptr(Course) course = store != NULL ? course_open(store, assignment, error) : NULL;
    if (course == NULL || !store_settle_seed(store, flags->seed != NULL ? &seed : course_seed(course), &seed, error))
        return false;
    tally->store = store;
    tally->course = course;
    if (flags->slurm && flags->shard == NULL)
        return grade_on_slurm(tally, argv, paths, setup.jobs, error) && conclude(tally, error);
    setup.limits = course_limits(course);
    g_autoptr(Grading) grading = grading_open(assignment, &setup, error);
    return grading != NULL && grade_here(tally, grading, paths, seed, error) && conclude(tally, error);
}

int command_grade(char **argv, GError **error)
{
    g_auto(Flags) flags = {0};
    const GOptionEntry options[] = {
        CLI_OPTION("out", FILENAME, &flags.out, "The results folder (default: heapgrade-results/ASSIGNMENT)", "DIR"),
        CLI_OPTION("json", NONE, &flags.json, "Print one line of JSON for each submission", NULL),
        CLI_OPTION("only", STRING, &flags.only, "Grade one exercise", "EXERCISE"),
        CLI_JOBS_OPTION(&flags.jobs),
        CLI_OPTION("seed", STRING, &flags.seed, "Picks the hidden tests (default: kept with the results)", "N"),
        CLI_OPTION("verbose", NONE, &flags.verbose, "List every check of a single submission", NULL),
        CLI_OPTION("isolate", NONE, &flags.isolate, "Give each test a process, to debug a suite", NULL),
        CLI_OPTION("junit", FILENAME, &flags.junit, "Write the results as JUnit XML too", "FILE"),
        CLI_OPTION("hosted", STRING, &flags.hosted, "Print the result as gradescope or autolab reads it", "SERVICE"),
        CLI_OPTION("shard", STRING, &flags.shard, "Grade one of N slices of the class", "I/N"),
        CLI_OPTION("slurm", NONE, &flags.slurm, "Grade on a Slurm cluster, over a shared folder", NULL),
        CLI_OPTION("tasks", STRING, &flags.tasks, "With --slurm: the size of the job array", "N"),
        CLI_NO_SANDBOX_OPTION(&flags.no_sandbox),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, course_options(), error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_load(arguments[0], error) : NULL;
    if (assignment == NULL)
        return EXIT_TROUBLE;
    Tally tally = {.flags = &flags};
    bool graded = grade(assignment, argv, arguments + 1, &tally, error);
    json_decref(tally.waiting);
    json_decref(tally.all);
    if (graded)
        return EXIT_DONE;
    if (flags.json && tally.done == 0)
        print_errors(assignment, arguments + 1, *error);
    return EXIT_TROUBLE;
}
