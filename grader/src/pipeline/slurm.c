/* A task is finished when it has left its mark in the shared folder. Slurm is asked only whether any task is still
 * queued or running, which needs no accounting database. */
#include "pipeline/slurm.h"

#include "common/error.h"
#include "common/files.h"
#include "common/process.h"
#include "common/text.h"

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

static bool write_script(const SlurmArray *array, const char *path, GError **error)
{
    g_autofree char *program = program_path("heapgrade");
    g_autofree char *quoted_program = g_shell_quote(program);
    g_autoptr(GString) script = g_string_new(NULL);
    g_string_printf(script, "#!/bin/sh\n%s ", quoted_program);
    for (char **word = array->command; *word != NULL; word++) {
        g_autofree char *quoted = g_shell_quote(*word);
        g_string_append_printf(script, "%s ", quoted);
        /* After the command's name, since the other words may end with "--". */
        if (word == array->command)
            g_string_append_printf(script, "--shard \"$SLURM_ARRAY_TASK_ID/%u\" --jobs %u ", array->tasks,
                                   array->cpus_per_task);
    }
    g_autofree char *folder = g_shell_quote(array->folder);
    g_string_append_printf(script, "&& : >%s/\"$SLURM_ARRAY_TASK_ID.done\"\n", folder);
    return file_write(path, script->str, -1, error);
}

/* The numbers of the tasks without a mark. The folder is listed, because NFS remembers that a name was absent. */
static GPtrArray *unfinished_tasks(const SlurmArray *array)
{
    g_autoptr(GPtrArray) names = folder_names(array->folder);
    GPtrArray *tasks = g_ptr_array_new_with_free_func(g_free);
    for (guint task = 1; task <= array->tasks; task++) {
        g_autofree char *mark = g_strdup_printf("%u.done", task);
        if (!g_ptr_array_find_with_equal_func(names, mark, g_str_equal, NULL))
            g_ptr_array_add(tasks, g_strdup_printf("%u", task));
    }
    return tasks;
}

/* Returns the job's id. */
static char *submit(const SlurmArray *array, const char *script, const GPtrArray *tasks, GError **error)
{
    g_autoptr(GString) indexes = g_string_new("--array=");
    for (guint i = 0; i < tasks->len; i++)
        g_string_append_printf(indexes, "%s%s", i > 0 ? "," : "", (char *)tasks->pdata[i]);
    g_autoptr(GString) log = g_string_new(array->folder);
    g_string_replace(log, "%", "%%", 0);
    g_string_append(g_string_prepend(log, "--output="), "/%a.log");
    g_autofree char *cpus = g_strdup_printf("--cpus-per-task=%u", array->cpus_per_task);
    const char *argv[] = {"sbatch", "--parsable", "--job-name=heapgrade", indexes->str, log->str, cpus, script, NULL};
    g_autofree char *output = NULL;
    if (!process_run(&(Process){argv, .output = &output}, error)) {
        g_prefix_error(error, "Slurm did not take the job: ");
        return NULL;
    }
    /* A site's own wrapper may print lines first. */
    const char *last_line = strrchr(g_strchomp(output), '\n');
    const char *id = last_line != NULL ? last_line + 1 : output;
    if (g_ascii_isdigit(*id))
        return g_strndup(id, strspn(id, "0123456789"));
    fail_machine(error, "sbatch printed '%s', not a job's id", output);
    return NULL;
}

static bool count_queued(const char *job, guint *queued, GError **error)
{
    const char *argv[] = {"squeue", "--noheader", "--array", "--format=%T", "--jobs", job, NULL};
    g_autofree char *states = NULL;
    g_autoptr(GError) trouble = NULL;
    *queued = 0;
    if (!process_run(&(Process){argv, .output = &states}, &trouble)) {
        /* Slurm forgets a job some time after its end. */
        return strstr(trouble->message, "Invalid job id") != NULL ||
               fail_machine(error, "Slurm does not answer about job %s: %s", job, trouble->message);
    }
    for (const char *at = states; *at != '\0'; at++)
        *queued += *at == '\n';
    return true;
}

static bool wait_for(const SlurmArray *array, const char *job, GError **error)
{
    guint shown = G_MAXUINT;
    guint silent_polls = 0;
    for (long pause_ms = FIRST_PAUSE_MS;; pause_ms = MIN(pause_ms + pause_ms / 8, LONGEST_PAUSE_MS)) {
        if (caught_signal == 0)
            nanosleep(&(struct timespec){pause_ms / 1000, pause_ms % 1000 * 1000000}, NULL);
        if (caught_signal != 0)
            return fail_machine(error, "interrupted");
        guint queued = 0;
        if (!count_queued(job, &queued, ++silent_polls == MOST_SILENT_POLLS ? error : NULL)) {
            if (silent_polls == MOST_SILENT_POLLS)
                return false;
            continue;
        }
        silent_polls = 0;
        g_autoptr(GPtrArray) unfinished = unfinished_tasks(array);
        if (unfinished->len != shown)
            fprintf(stderr, "Slurm job %s: %u of %u tasks done\n", job, array->tasks - unfinished->len, array->tasks);
        shown = unfinished->len;
        if (queued == 0)
            return true;
    }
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
        g_autofree char *job = submit(array, script, unfinished, error);
        if (job == NULL)
            return false;
        if (!wait_for(array, job, error)) {
            process_run(&(Process){.argv = (const char *[]){"scancel", job, NULL}}, NULL);
            return false;
        }
    }
}

static bool run_until_signal(const SlurmArray *array, GError **error)
{
    g_autofree char *script = g_build_filename(array->folder, "job.sh", NULL);
    tree_remove(array->folder);
    if (!write_script(array, script, error))
        return false;

    struct sigaction before[G_N_ELEMENTS(ending_signals)];
    for (size_t i = 0; i < G_N_ELEMENTS(ending_signals); i++) {
        sigaction(ending_signals[i], NULL, &before[i]);
        /* Under nohup the array must outlive the terminal. */
        if (before[i].sa_handler != SIG_IGN)
            sigaction(ending_signals[i], &(struct sigaction){.sa_handler = catch_signal}, NULL);
    }
    bool finished = run_rounds(array, script, error);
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

bool slurm_run(const SlurmArray *array, GError **error)
{
    /* The results folder is shared with the tasks, so it cannot keep a second array out. */
    g_autofree char *lock_path = g_strconcat(array->folder, ".lock", NULL);
    int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (lock < 0)
        return fail_errno(error, "cannot write %s", lock_path);
    bool finished = flock(lock, LOCK_EX | LOCK_NB) == 0
                        ? run_until_signal(array, error)
                        : fail_usage(error, "another --slurm run is using this results folder");
    close(lock);
    return finished;
}
