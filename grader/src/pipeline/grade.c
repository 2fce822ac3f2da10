#include "pipeline/grade.h"

#include "common/code_page.h"
#include "common/error.h"
#include "common/files.h"
#include "common/text.h"
#include "common/timing.h"
#include "output/console.h"
#include "output/junit.h"
#include "output/pages.h"
#include "output/terminal.h"
#include "pipeline/collect.h"
#include "pipeline/identities_form.h"
#include "pipeline/keep.h"
#include "pipeline/publish.h"
#include "pipeline/run.h"
#include "pipeline/sightings.h"
#include "pipeline/slurm.h"
#include "score/score.h"
#include "store/submissions.h"

#include <stdio.h>
#include <unistd.h>

/* One run of the command. What it prints keeps the order of the submissions. */
typedef struct {
    const GradeRequest *request;
    const Course *course;
    GPtrArray *submissions;
    uint64_t seed;
    const char *sandbox;
    GMutex lock;
    GPtrArray *summaries; /* for each submission, NULL until it is done */
    GPtrArray *results;   /* the same, for as long as something needs the whole Result */
    guint done;
    guint printed;
    guint errors;
} Tally;

static void count_in(Tally *tally, guint index, const Examination *examination)
{
    const GradeRequest *request = tally->request;
    g_autoptr(SubmissionContext) context = course_context(tally->course, examination);
    g_autoptr(Result) result = context_score(context, tally->course->rules, examination, request->only);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&tally->lock);
    if (result->status == RESULT_ERROR) {
        g_autofree char *text = g_strconcat(result->submission, ": ", result->cause, NULL);
        g_autofree char *safe = text_printable(text);
        fprintf(stderr, "heapgrade: %s\n", safe);
        tally->errors++;
    }
    guint total = tally->submissions->len;
    bool stays = request->junit != NULL || total == 1;
    tally->summaries->pdata[index] = summary_new(result);
    tally->results->pdata[index] = stays || request->json ? g_steal_pointer(&result) : NULL;
    for (; request->json && tally->printed < total && tally->results->pdata[tally->printed]; tally->printed++) {
        console_print_record(tally->results->pdata[tally->printed]);
        if (!stays)
            g_clear_pointer(&tally->results->pdata[tally->printed], record_free);
    }
    console_progress("Graded", ++tally->done, total);
}

static bool on_graded(void *data, guint index, Examination *examination, GHashTable *files, GError **error)
{
    Tally *tally = data;
    gint64 start = timing_start();
    if (!keep_examination(tally->course, examination, files, error))
        return false;
    timing_add("reports", start);
    count_in(tally, index, examination);
    return true;
}

static bool collect(Tally *tally, const char *scratch, GError **error)
{
    const GradeRequest *request = tally->request;
    if (request->service == NULL)
        return course_collect(tally->course, request->paths, scratch, tally->submissions, error);
    code_page_prefer(tally->course->rules->settings->code_page);
    g_ptr_array_add(tally->submissions, service_submission(request->service, request->paths[0]));
    return true;
}

static bool queue_all(const Tally *tally, bool is_due, GError **error)
{
    FOR_EACH (const Submission, submission, tally->submissions) {
        if (!store_queue(tally->course->store, submission->name, submission->origin, is_due, error))
            return false;
    }
    return true;
}

/* Until here the command could be refused, so this makes the first change to the results folder. */
static bool begin(Tally *tally, GError **error)
{
    const GradeRequest *request = tally->request;
    const Settings *settings = tally->course->rules->settings;
    const uint64_t *seed = request->seed != NULL ? request->seed : settings->has_seed ? &settings->seed : NULL;
    if (!store_settle_seed(tally->course->store, seed, &tally->seed, error) || !course_accept(tally->course, error))
        return false;
    course_meet(tally->course, tally->submissions);
    if (request->service == NULL && !sightings_update(tally->course, request->paths, tally->submissions, error))
        return false;
    if (request->shard != NULL) {
        /* If another shard never starts, its students must not be taken for missing. */
        if (!queue_all(tally, false, error))
            return false;
        shard_select(request->shard, tally->submissions);
    }
    g_ptr_array_set_size(tally->summaries, (int)tally->submissions->len);
    g_ptr_array_set_size(tally->results, (int)tally->submissions->len);
    return queue_all(tally, true, error);
}

static bool grade_here(Tally *tally, GError **error)
{
    const GradeRequest *request = tally->request;
    const Settings *settings = tally->course->rules->settings;
    GradingSetup setup = {.limits = &settings->limits,
                          .jobs = request->jobs,
                          .no_sandbox = request->no_sandbox,
                          .word_size = settings->word_size};
    g_autoptr(Grading) grading = grading_open(request->assignment, &setup, error);
    if (grading == NULL || !collect(tally, grading_scratch(grading), error) || !begin(tally, error))
        return false;
    tally->sandbox = grading_sandbox_level(grading);
    GradingRun run = {
        {tally->seed, .isolate = request->isolate}, request->only, tally->course->store, on_graded, tally};
    console_progress("Graded", 0, tally->submissions->len);
    return grading_run(grading, tally->submissions, &run, error);
}

static bool grade_on_slurm(Tally *tally, GError **error)
{
    const GradeRequest *request = tally->request;
    const Store *store = tally->course->store;
    g_autofree char *scratch = store_private_path(store, "unpacked-XXXXXX");
    if (!slurm_is_here(error))
        return false;
    if (g_mkdtemp(scratch) == NULL)
        return fail_errno(error, "cannot write in %s", store_folder(store));
    bool collected = collect(tally, scratch, error);
    tree_remove(scratch);
    guint total = tally->submissions->len;
    guint tasks = MIN(request->slurm_tasks > 0 ? request->slurm_tasks : slurm_usual_tasks(total), total);
    g_autofree char *folder = store_private_path(store, "slurm");
    int lock = collected ? slurm_lock(folder, error) : -1;
    if (lock < 0)
        return false;
    SlurmArray array = {request->slurm_command, folder, tasks, MAX(request->jobs, 1)};
    bool has_run = begin(tally, error) && slurm_run(&array, error);
    close(lock);
    if (!has_run)
        return false;
    tally->sandbox = "on each node; see the results";
    for (guint i = 0; i < total; i++) {
        const Submission *submission = tally->submissions->pdata[i];
        g_autoptr(Examination) examination = store_load_examination(store, submission->name, error);
        if (examination == NULL)
            return false;
        count_in(tally, i, examination);
    }
    return true;
}

static void print_summary(const Tally *tally)
{
    const Store *store = tally->course->store;
    TerminalStyle style = {terminal_wants_colour(), tally->request->verbose, .for_marker = true, .files_saved = true};
    const Result *alone = tally->submissions->len == 1 ? tally->results->pdata[0] : NULL;
    g_autofree char *text = alone != NULL ? terminal_report(alone, &style) : terminal_table(tally->summaries, &style);
    g_autofree char *feedback =
        alone != NULL ? store_feedback_folder(store, alone->submission) : course_path(tally->course, "feedback");
    g_autofree char *safe_feedback = text_printable(feedback);
    g_autofree char *page = course_path(tally->course, CLASS_PAGE);
    printf("%s\nSandbox:     %s\nResults:     %s\nFeedback:    %s\nClass page:  %s\n", text, tally->sandbox,
           store_folder(store), safe_feedback, page);
}

static void print_outcome(const Tally *tally)
{
    const GradeRequest *request = tally->request;
    if (request->service != NULL) {
        g_autofree char *text = tally->errors == 0 ? service_render(request->service, tally->results->pdata[0]) : NULL;
        fputs(text != NULL ? text : "", stdout);
    } else if (request->shard != NULL) {
        printf("Shard %u/%u graded %u. When all shards have ended, run: heapgrade rescore %s\n", request->shard->number,
               request->shard->count, tally->done - tally->errors, store_folder(tally->course->store));
    } else {
        print_summary(tally);
    }
}

static bool conclude(const Tally *tally, GError **error)
{
    const GradeRequest *request = tally->request;
    gint64 start = timing_start();
    /* The class's files need the whole class, which a shard or a hosted job does not have. */
    g_autoptr(GradedClass) graded = request->shard || request->service ? NULL : graded_class_new(tally->course);
    if (graded != NULL && (!identities_form_write(graded, error) || !publish_class(graded, error)))
        return false;
    timing_add("class", start);
    if (request->junit != NULL && !junit_write(request->junit, tally->results, error))
        return false;
    if (!request->json)
        print_outcome(tally);
    if (tally->errors > 0)
        return fail_machine(error, "%u of %u not graded; mend the cause and run the same command again to finish",
                            tally->errors, tally->done);
    return graded == NULL || graded_class_is_readable(graded, error);
}

/* Scripts that read --json learn of a fault that stopped the run before any submission. */
static void print_errors(const GradeRequest *request, const GError *error)
{
    for (char **path = request->paths; *path != NULL && !g_error_matches(error, HEAPGRADE_ERROR, ERROR_USAGE); path++) {
        g_autofree char *name = g_filename_display_basename(*path);
        g_autoptr(Examination) examination = examination_new(request->assignment->id, name, NULL);
        examination->error = g_strdup(error->message);
        g_autoptr(Result) result =
            score_result(request->assignment, examination, &(ScorePolicy){.only = request->only});
        console_print_record(result);
    }
}

bool grade_class(const GradeRequest *request, GError **error)
{
    bool is_shared = request->shard != NULL || request->slurm_command != NULL;
    g_autoptr(Course) course = course_open(request->assignment, request->out, is_shared, request->course, error);
    g_autoptr(GPtrArray) submissions = g_ptr_array_new_with_free_func(submission_free);
    g_autoptr(GPtrArray) summaries = records_new();
    g_autoptr(GPtrArray) results = records_new();
    Tally tally = {request, course, submissions, .summaries = summaries, .results = results};
    bool graded = course != NULL && (request->slurm_command != NULL ? grade_on_slurm : grade_here)(&tally, error) &&
                  conclude(&tally, error);
    if (!graded && request->json && tally.done == 0)
        print_errors(request, *error);
    return graded;
}
