/* A task is finished when it has left its mark in the shared folder. Slurm is asked only whether any task is still
 * queued or running, which needs no accounting database.
 *
 * From just before an array is submitted until it is seen to have ended, the folder holds a record of it. A run that
 * finds such a record was preceded by one that was killed, and waits for that array before it submits anything. */
#include "pipeline/slurm.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"
#include "pipeline/slurm_job.h"
#include "store/store.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

enum {
    SUBMISSIONS_PER_TASK = 10,
    MOST_USUAL_TASKS = 100,
    MOST_ROUNDS = 3,
    FIRST_PAUSE_MS = 500,
    LONGEST_PAUSE_MS = 15000,
    MOST_SILENT_POLLS = 40 /* a controller that restarts is back within minutes */
};

static const int ending_signals[] = {SIGINT, SIGTERM, SIGHUP};
static volatile sig_atomic_t caught_signal;

guint slurm_usual_tasks(guint submissions)
{
    return MIN((submissions + SUBMISSIONS_PER_TASK - 1) / SUBMISSIONS_PER_TASK, MOST_USUAL_TASKS);
}

static void catch_signal(int number)
{
    caught_signal = number;
}

static char *record_path(const SlurmArray *array)
{
    return g_build_filename(array->folder, "job.json", NULL);
}

static void forget_job(const SlurmArray *array)
{
    g_autofree char *path = record_path(array);
    tree_remove(path);
}

static char *script_text(const SlurmArray *array)
{
    g_autofree char *program = program_path("heapgrade");
    g_autofree char *quoted_program = g_shell_quote(program);
    g_autofree char *here = g_get_current_dir();
    g_autofree char *quoted_here = g_shell_quote(here);
    g_autofree char *folder = g_shell_quote(array->folder);
    GString *script = g_string_new(NULL);
    g_string_printf(script, "#!/bin/sh\ncd %s && : >%s/\"$SLURM_ARRAY_TASK_ID.started\" &&\n%s ", quoted_here, folder,
                    quoted_program);
    for (char **word = array->command; *word != NULL; word++) {
        g_autofree char *quoted = g_shell_quote(*word);
        g_string_append_printf(script, "%s ", quoted);
        /* After the command's name, since the other words may end with "--". */
        if (word == array->command)
            g_string_append_printf(script, "--shard \"$SLURM_ARRAY_TASK_ID/%u\" --jobs %u ", array->tasks,
                                   array->cpus_per_task);
    }
    g_string_append_printf(script, "&& : >%s/\"$SLURM_ARRAY_TASK_ID.done\"\n", folder);
    return g_string_free(script, FALSE);
}

/* The numbers of the tasks that have a mark, or that lack it. The folder is listed, because NFS remembers that a name
 * was absent. */
static GPtrArray *tasks_by_mark(const SlurmArray *array, const char *kind, bool is_marked)
{
    g_autoptr(GPtrArray) names = folder_names(array->folder);
    GPtrArray *tasks = texts_new();
    for (guint task = 1; task <= array->tasks; task++) {
        g_autofree char *mark = g_strdup_printf("%u.%s", task, kind);
        if (texts_have(names, mark) == is_marked)
            texts_add(tasks, "%u", task);
    }
    return tasks;
}

static GPtrArray *unfinished_tasks(const SlurmArray *array)
{
    return tasks_by_mark(array, "done", false);
}

static bool submit(const SlurmArray *array, const char *script, const GPtrArray *tasks, SlurmJob *job, GError **error)
{
    g_autofree char *numbers = texts_join(tasks, ",");
    g_autofree char *indexes = g_strconcat("--array=", numbers, NULL);
    g_autoptr(GString) log = g_string_new(array->folder);
    g_string_replace(log, "%", "%%", 0);
    g_string_append(g_string_prepend(log, "--output="), "/%a.log");
    g_autofree char *cpus = g_strdup_printf("--cpus-per-task=%u", array->cpus_per_task);
    g_autofree char *record = record_path(array);
    if (!store_write_record(record, job, error))
        return false;
    g_autoptr(GError) refusal = NULL;
    if (!slurm_job_submit(job, (const char *const[]){indexes, log->str, cpus, NULL}, script, &refusal)) {
        /* A busy controller can take a job and still leave sbatch without an answer. */
        bool is_answered = slurm_job_find(job, script, NULL);
        if (job->id == NULL && (is_answered || strstr(refusal->message, "timed out") == NULL))
            forget_job(array);
        if (job->id == NULL)
            return fail_machine(error, "%s", refusal->message);
    }
    /* If this fails, the first record still leads to the job. */
    store_write_record(record, job, NULL);
    return true;
}

static bool wait_for(const SlurmArray *array, const SlurmJob *job, GError **error)
{
    guint shown = G_MAXUINT;
    guint silent_polls = 0;
    for (long pause_ms = FIRST_PAUSE_MS;; pause_ms = MIN(pause_ms + pause_ms / 8, LONGEST_PAUSE_MS)) {
        if (caught_signal == 0)
            nanosleep(&(struct timespec){pause_ms / 1000, pause_ms % 1000 * 1000000}, NULL);
        if (caught_signal != 0)
            return fail_machine(error, "interrupted");
        bool is_queued = false;
        if (!slurm_job_is_queued(job, &is_queued, ++silent_polls == MOST_SILENT_POLLS ? error : NULL)) {
            if (silent_polls == MOST_SILENT_POLLS)
                return false;
            continue;
        }
        silent_polls = 0;
        g_autoptr(GPtrArray) unfinished = unfinished_tasks(array);
        if (unfinished->len != shown)
            fprintf(stderr, "Slurm job %s: %u of %u tasks done\n", job->id, array->tasks - unfinished->len,
                    array->tasks);
        shown = unfinished->len;
        if (!is_queued)
            return true;
    }
}

/* A job that is cancelled keeps its record: it may take a while to end, or the cancelling may fail. */
static bool follow(const SlurmArray *array, const SlurmJob *job, GError **error)
{
    bool has_ended = wait_for(array, job, error);
    if (has_ended)
        forget_job(array);
    else
        slurm_job_cancel(job);
    return has_ended;
}

/* Waits for an array that a killed run left in the queue. */
static bool follow_left_job(const SlurmArray *array, const char *script, GError **error)
{
    g_autofree char *record = record_path(array);
    if (!g_file_test(record, G_FILE_TEST_EXISTS))
        return true;
    g_autoptr(SlurmJob) job = store_read_record(record, &slurm_job_type, "", NULL);
    if (job == NULL)
        job = slurm_job_new();
    bool is_queued = false;
    g_autoptr(GError) silence = NULL;
    if ((job->id == NULL && !slurm_job_find(job, script, &silence)) ||
        (job->id != NULL && !slurm_job_is_queued(job, &is_queued, &silence)))
        return fail_machine(error,
                            "an earlier run may have left an array in the queue, so nothing was submitted. Try again "
                            "later, or remove %s if you know that it has ended. %s",
                            record, silence->message);
    if (is_queued)
        fprintf(stderr, "Slurm job %s of an earlier run is still queued; waiting for it\n", job->id);
    return !is_queued || follow(array, job, error);
}

/* Leaves the script in the folder, with only the marks that hold for this run. */
static bool prepare(const SlurmArray *array, const char *script, GError **error)
{
    g_autofree char *text = script_text(array);
    /* A task that started before this run may have missed what has changed since. */
    g_autoptr(GPtrArray) too_early = tasks_by_mark(array, "started", true);
    if (!follow_left_job(array, script, error))
        return false;
    if (!file_holds(script, text, strlen(text)))
        tree_remove(array->folder);
    FOR_EACH (const char, task, too_early) {
        for (const char *const *kind = (const char *const[]){"done", "log", "started", NULL}; *kind != NULL; kind++) {
            g_autofree char *path = g_strdup_printf("%s/%s.%s", array->folder, task, *kind);
            tree_remove(path);
        }
    }
    return file_write(script, text, -1, error);
}

static bool give_up(const SlurmArray *array, const GPtrArray *unfinished, GError **error)
{
    g_autofree char *path = g_strdup_printf("%s/%s.log", array->folder, (char *)unfinished->pdata[0]);
    g_autofree char *log = NULL;
    if (!g_file_get_contents(path, &log, NULL, NULL))
        return fail_machine(error,
                            "%u Slurm tasks did not finish in %d tries, and left no log; can every node reach %s?",
                            unfinished->len, MOST_ROUNDS, array->folder);
    const char *last_line = strrchr(g_strchomp(log), '\n');
    g_autofree char *ending = text_printable(last_line != NULL ? last_line + 1 : log);
    return fail_machine(error,
                        "%u Slurm tasks did not finish in %d tries; what the others graded is kept. %s ends with: %s",
                        unfinished->len, MOST_ROUNDS, path, ending);
}

static bool run_rounds(const SlurmArray *array, const char *script, GError **error)
{
    for (int round = 0;; round++) {
        g_autoptr(GPtrArray) unfinished = unfinished_tasks(array);
        if (unfinished->len == 0)
            return true;
        if (round == MOST_ROUNDS)
            return give_up(array, unfinished, error);
        if (round > 0)
            fprintf(stderr, "Running %u lost task%s again\n", unfinished->len, unfinished->len > 1 ? "s" : "");
        g_autoptr(SlurmJob) job = slurm_job_new();
        if (!submit(array, script, unfinished, job, error) || !follow(array, job, error))
            return false;
    }
}

bool slurm_run(const SlurmArray *array, GError **error)
{
    g_autofree char *relative = g_build_filename(array->folder, "job.sh", NULL);
    g_autofree char *script = g_canonicalize_filename(relative, NULL);
    struct sigaction before[G_N_ELEMENTS(ending_signals)];
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++) {
        sigaction(ending_signals[i], NULL, &before[i]);
        /* Under nohup the array must outlive the terminal. */
        if (before[i].sa_handler != SIG_IGN)
            sigaction(ending_signals[i], &(struct sigaction){.sa_handler = catch_signal}, NULL);
    }
    bool finished = prepare(array, script, error) && run_rounds(array, script, error);
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++)
        sigaction(ending_signals[i], &before[i], NULL);
    if (caught_signal != 0)
        raise(caught_signal);
    return finished;
}

bool slurm_is_here(GError **error)
{
    g_autofree char *sbatch = g_find_program_in_path("sbatch");
    return sbatch != NULL ||
           fail_machine(error, "--slurm needs sbatch, which is not on the PATH; run it on the cluster's login node");
}

int slurm_lock(const char *folder, GError **error)
{
    /* The results folder's own lock is shared with the tasks, so it cannot keep a second array out. */
    g_autofree char *path = g_strconcat(folder, ".lock", NULL);
    int lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (lock < 0) {
        fail_errno(error, "cannot write %s", path);
    } else if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
        fail_usage(error, "another --slurm run is using this results folder");
        close(lock);
        return -1;
    }
    return lock;
}
