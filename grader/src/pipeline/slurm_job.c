#include "pipeline/slurm_job.h"

#include "common/error.h"
#include "common/process.h"

#define JOB_NAME "heapgrade"

static const Slot job_slots[] = {
    SLOT(SlurmJob, id, SLOT_TEXT),
    SLOT(SlurmJob, cluster, SLOT_TEXT),
    SLOT(SlurmJob, configuration, SLOT_TEXT),
};

static const char *job_problem(const void *record)
{
    const SlurmJob *job = record;
    return job->id == NULL || g_ascii_string_to_unsigned(job->id, 10, 1, G_MAXUINT64, NULL, NULL)
               ? NULL
               : "its id is not a number";
}

const RecordType slurm_job_type = RECORD_TYPE(SlurmJob, job_slots, job_problem);

static char *variable(const char *name)
{
    const char *value = g_getenv(name);
    return value != NULL && *value != '\0' ? g_strdup(value) : NULL;
}

SlurmJob *slurm_job_new(void)
{
    SlurmJob *job = record_new(&slurm_job_type);
    job->cluster = variable("SBATCH_CLUSTERS");
    if (job->cluster == NULL)
        job->cluster = variable("SLURM_CLUSTERS");
    job->configuration = variable("SLURM_CONF");
    return job;
}

bool slurm_job_submit(SlurmJob *job, const char *const *options, const char *script, GError **error)
{
    /* These would hold the id back until the array has ended, take errors out of the log, or hide a refusal. */
    const char *environment[] = {"SBATCH_WAIT", "SBATCH_ERROR", "SLURM_EXIT_ERROR", NULL};
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "sbatch", "--parsable", "--job-name=" JOB_NAME, NULL);
    g_strv_builder_addv(words, (const char **)options);
    g_strv_builder_add(words, script);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    g_autofree char *output = NULL;
    if (!process_run(&(Process){(const char *const *)argv, .environment = environment, .output = &output}, error)) {
        g_prefix_error(error, "Slurm did not take the job: ");
        return false;
    }
    /* It prints ID or ID;CLUSTER. A site's own wrapper may print other lines too. */
    g_autoptr(GRegex) last_answer =
        g_regex_new("(?s).*^(\\d+)(?:;(\\S+))?\\s*$", G_REGEX_MULTILINE | G_REGEX_RAW | G_REGEX_ANCHORED, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(last_answer, output, 0, &match))
        return fail_machine(error, "sbatch printed '%s', not a job's id", g_strchomp(output));
    job->id = g_match_info_fetch(match, 1);
    g_free(job->cluster);
    job->cluster = g_match_info_get_match_count(match) > 2 ? g_match_info_fetch(match, 2) : NULL;
    return true;
}

/* Runs squeue or scancel on the job's cluster, without the variables by which they would filter or look elsewhere. */
static bool run_on_cluster(const SlurmJob *job, const char *const *command, char **output, GError **error)
{
    g_autoptr(GPtrArray) environment = texts_new();
    g_auto(GStrv) names = g_listenv();
    for (char **name = names; *name != NULL; name++) {
        if (g_regex_match_simple("^(SQUEUE_|SCANCEL_|SLURM_(CLUSTERS|CONF|EXIT_ERROR)$)", *name, G_REGEX_RAW, 0))
            texts_add(environment, "%s", *name);
    }
    if (job->configuration != NULL)
        texts_add(environment, "SLURM_CONF=%s", job->configuration);
    g_ptr_array_add(environment, NULL);
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_autofree char *cluster = g_strconcat("--clusters=", job->cluster, NULL);
    g_strv_builder_add_many(words, command[0], job->cluster != NULL ? cluster : NULL, NULL);
    g_strv_builder_addv(words, (const char **)command + 1);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    Process process = {(const char *const *)argv, .environment = (const char *const *)environment->pdata,
                       .output = output};
    return process_run(&process, error);
}

/* The lines that squeue prints about jobs. `filter` is an option, and `value` its value. */
static GPtrArray *queue_lines(const SlurmJob *job, const char *format, const char *filter, const char *value,
                              GError **error)
{
    const char *command[] = {"squeue", "--noheader", "--all", "--array", format, filter, value, NULL};
    g_autofree char *output = NULL;
    g_autoptr(GError) trouble = NULL;
    /* Slurm forgets a job some time after its end. */
    if (!run_on_cluster(job, command, &output, &trouble) && strstr(trouble->message, "Invalid job id") == NULL) {
        fail_machine(error, "Slurm does not answer about job %s: %s", value, trouble->message);
        return NULL;
    }
    GPtrArray *lines = texts_new();
    g_auto(GStrv) printed = g_strsplit(output != NULL ? output : "", "\n", -1);
    for (char **line = printed; *line != NULL; line++) {
        if (*g_strstrip(*line) != '\0' && !g_str_has_prefix(*line, "CLUSTER:"))
            texts_add(lines, "%s", *line);
    }
    return lines;
}

bool slurm_job_find(SlurmJob *job, const char *script, GError **error)
{
    g_autofree char *ending = g_strconcat(" ", script, NULL);
    g_auto(GStrv) clusters = g_strsplit(job->cluster != NULL ? job->cluster : "", ",", -1);
    for (guint i = 0; i < MAX(g_strv_length(clusters), 1); i++) {
        SlurmJob there = {NULL, clusters[i], job->configuration};
        g_autoptr(GPtrArray) lines = queue_lines(&there, "--format=%F %o", "--name", JOB_NAME, error);
        if (lines == NULL)
            return false;
        FOR_EACH (const char, line, lines) {
            if (g_ascii_isdigit(*line) && g_str_has_suffix(line, ending)) {
                job->id = g_strndup(line, strspn(line, "0123456789"));
                g_free(job->cluster);
                job->cluster = g_strdup(clusters[i]);
                return true;
            }
        }
    }
    return true;
}

bool slurm_job_is_queued(const SlurmJob *job, bool *is_queued, GError **error)
{
    g_autoptr(GPtrArray) states = queue_lines(job, "--format=%T", "--jobs", job->id, error);
    *is_queued = list_length(states) > 0;
    return states != NULL;
}

void slurm_job_cancel(const SlurmJob *job)
{
    g_autoptr(GError) trouble = NULL;
    if (!run_on_cluster(job, (const char *const[]){"scancel", job->id, NULL}, NULL, &trouble))
        g_printerr("Slurm job %s could not be cancelled: %s\n", job->id, trouble->message);
}
