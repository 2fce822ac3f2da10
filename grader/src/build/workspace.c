#include "build/workspace.h"

#include "build/compilers.h"
#include "build/control.h"
#include "common/digest.h"
#include "common/error.h"
#include "common/files.h"
#include "common/job/job.h"
#include "common/pattern.h"
#include "common/text.h"
#include "common/timing.h"
#include "probe/memory.h"
#include "probe/threads/wrapped.h"
#include "probe/threads/wrapped_32.h"

enum {
    LOG_LINES = 400,
    LOG_COLUMNS = 300,
    SHELL_CANNOT_RUN = 126,
    SHELL_CANNOT_FIND = 127
};

struct Workspace {
    SandboxSite *site;
    Sandbox *sandbox;
    const Exercise *exercise;
    bool is_cxx;
    char *digest;
    GHashTable *outcomes; /* BuildStep -> StepOutcome */
};

static void outcome_free(void *pointer)
{
    StepOutcome *outcome = pointer;
    g_free(outcome->failure);
    g_free(outcome->log);
    g_free(outcome);
}

Workspace *workspace_open(SandboxSite *site, GError **error)
{
    Sandbox *sandbox = sandbox_open(site, error);
    if (sandbox == NULL)
        return NULL;
    Workspace *workspace = g_new0(Workspace, 1);
    workspace->site = site;
    workspace->sandbox = sandbox;
    workspace->outcomes = g_hash_table_new_full(NULL, NULL, NULL, outcome_free);
    return workspace;
}

void workspace_close(Workspace *workspace)
{
    sandbox_close(workspace->sandbox);
    g_hash_table_unref(workspace->outcomes);
    g_free(workspace->digest);
    g_free(workspace);
}

Sandbox *workspace_sandbox(const Workspace *workspace)
{
    return workspace->sandbox;
}

char *workspace_digest(const Exercise *exercise, GHashTable *files)
{
    g_autoptr(GChecksum) digest = digest_new();
    digest_add_text(digest, exercise->name);
    for (uint32_t i = 0; i < exercise->sources.count; i++)
        digest_add_bytes(digest, g_hash_table_lookup(files, exercise->sources.items[i]));
    for (uint32_t i = 0; i < exercise->optional_sources.count; i++)
        digest_add_bytes(digest, g_hash_table_lookup(files, exercise->optional_sources.items[i]));
    return digest_finish(digest);
}

static bool put_sources(Workspace *workspace, Strings paths, GHashTable *files, GError **error)
{
    for (uint32_t i = 0; i < paths.count; i++) {
        GBytes *contents = g_hash_table_lookup(files, paths.items[i]);
        if (contents != NULL && !sandbox_put(workspace->sandbox, path_base(paths.items[i]), contents, error))
            return false;
    }
    return true;
}

static bool put_given(Workspace *workspace, const char *folder, Strings paths, GError **error)
{
    for (uint32_t i = 0; i < paths.count; i++) {
        g_autofree char *path = g_build_filename(folder, paths.items[i], NULL);
        g_autoptr(GBytes) contents = file_read(path, error);
        if (contents == NULL || !sandbox_put(workspace->sandbox, path_base(path), contents, error))
            return false;
    }
    return true;
}

bool workspace_load(Workspace *workspace, const Assignment *assignment, const Exercise *exercise, GHashTable *files,
                    GError **error)
{
    g_autofree char *digest = workspace_digest(exercise, files);
    if (g_strcmp0(digest, workspace->digest) == 0) {
        sandbox_renew_budget(workspace->sandbox);
        return true;
    }
    g_clear_pointer(&workspace->digest, g_free);
    g_hash_table_remove_all(workspace->outcomes);
    workspace->exercise = exercise;
    workspace->is_cxx = assignment_is_cpp(assignment);
    if (!sandbox_reset(workspace->sandbox, error) ||
        !put_given(workspace, assignment->template_folder, exercise->given, error) ||
        !put_sources(workspace, exercise->sources, files, error) ||
        !put_sources(workspace, exercise->optional_sources, files, error))
        return false;
    workspace->digest = g_steal_pointer(&digest);
    return true;
}

GBytes *workspace_read(const Workspace *workspace, const char *name)
{
    g_autofree char *path = g_build_filename(sandbox_workspace(workspace->sandbox), name, NULL);
    return g_file_test(path, G_FILE_TEST_IS_SYMLINK) ? NULL : file_read(path, NULL);
}

static char *wrap_flags(const char *before, const char *names)
{
    g_autofree char *wraps = pattern_replace("(\\S+)", names, "-Wl,--wrap=\\1");
    return g_strconcat(before, wraps, NULL);
}

static JobOutcome *run_command(Workspace *workspace, const char *command, GError **error)
{
    const char *address = sandbox_address(workspace->sandbox, ROLE_BUILD, error);
    if (address == NULL)
        return NULL;
    g_autofree char *tools = g_strconcat("TOOLS=", sandbox_site_tools(workspace->site), NULL);
    g_autofree char *kit = g_strconcat("KIT_CFLAGS=-I", sandbox_site_tools(workspace->site), "/kit", NULL);
    g_autofree char *exercise = g_strconcat("EXERCISE=", workspace->exercise->name, NULL);
    g_autofree char *probe =
        wrap_flags("PROBE_LDFLAGS=-shared -Wl,-Bsymbolic -Wl,-z,lazy ", MEMORY_WRAPPED_NAMES " " THREAD_WRAPPED_NAMES);
    g_autofree char *threads =
        wrap_flags("THREADS_LDFLAGS=", THREAD_INSTRUMENTED_WRAPPED_NAMES " " THREAD_INSTRUMENTED_WRAPPED_NAMES_32);
    g_autofree char *path = compilers_path_setting(sandbox_site_tools(workspace->site), NULL);
    Job job = {.kind = JOB_PROGRAM,
               .pace = PACE_HEAVY,
               .argv = (const char *[]){"/bin/sh", "-ec", command, NULL},
               .environment = (const char *[]){tools, kit, exercise, probe, threads, path, NULL},
               .record_fd = -1};
    return job_run(address, &job, error);
}

static char *log_of(const JobOutcome *job)
{
    g_autofree char *text = text_from_bytes(g_bytes_get_size(job->errors) > 0 ? job->errors : job->output);
    g_autofree char *excerpt = text_excerpt(text, LOG_LINES, LOG_COLUMNS);
    /* The compiler's temporary names differ from run to run. */
    return pattern_replace("[\\w/.-]*\\bcc\\w{6}\\.(?=[os]\\b)", excerpt, "temporary.");
}

static bool has_succeeded(const JobOutcome *job)
{
    return job->ending == ENDED_BY_EXIT && job->code == 0;
}

static bool builds_right_code(Workspace *workspace, GError **error)
{
    g_autoptr(JobOutcome) job = run_command(workspace, control_build_command(workspace->is_cxx), error);
    if (job == NULL || has_succeeded(job))
        return job != NULL;
    g_autofree char *log = log_of(job);
    g_autofree char *words = text_excerpt(g_strstrip(log), 4, 200);
    return fail_machine(error, "this machine cannot build even a right program; the compiler %s: %s", job->description,
                        words);
}

static StepOutcome *run_step(Workspace *workspace, const BuildStep *step, GError **error)
{
    gint64 start = timing_start();
    g_autoptr(JobOutcome) job = run_command(workspace, step->run, error);
    /* A tool that was killed, or had no room for a moment, will do better the second time. */
    if (job != NULL && !has_succeeded(job) && control_suspects(job)) {
        job_outcome_free(job);
        job = run_command(workspace, step->run, error);
    }
    timing_add("compile", start);
    if (job == NULL)
        return NULL;
    g_autofree char *log = log_of(job);
    bool exited = job->ending == ENDED_BY_EXIT;
    if (exited && (job->code == SHELL_CANNOT_RUN || job->code == SHELL_CANNOT_FIND)) {
        fail_machine(error, "the build step '%s' cannot run: %s", step->name, log);
        return NULL;
    }
    if (!has_succeeded(job) && !builds_right_code(workspace, error))
        return NULL;
    StepOutcome *outcome = g_new0(StepOutcome, 1);
    outcome->step = step;
    outcome->log = g_steal_pointer(&log);
    if (!has_succeeded(job))
        outcome->failure = g_strdup(exited ? "failed" : job->description);
    g_hash_table_insert(workspace->outcomes, (void *)step, outcome);
    return outcome;
}

static void mark_needed(const Exercise *exercise, Strings names, bool *needed)
{
    for (uint32_t i = 0; i < names.count; i++) {
        const BuildStep *step = exercise_step(exercise, names.items[i]);
        needed[step - exercise->build] = true;
        mark_needed(exercise, step->after, needed);
    }
}

bool workspace_build(Workspace *workspace, Strings names, GPtrArray *outcomes, GError **error)
{
    const Exercise *exercise = workspace->exercise;
    g_autofree bool *needed = g_new0(bool, exercise->build_count + 1);
    mark_needed(exercise, names, needed);
    for (uint32_t i = 0; i < exercise->build_count; i++) {
        if (names.count > 0 && !needed[i])
            continue;
        StepOutcome *outcome = g_hash_table_lookup(workspace->outcomes, &exercise->build[i]);
        if (outcome == NULL)
            outcome = run_step(workspace, &exercise->build[i], error);
        if (outcome == NULL)
            return false;
        g_ptr_array_add(outcomes, outcome);
        if (outcome->failure != NULL)
            break;
    }
    return true;
}

const char *workspace_first_failure(const Workspace *workspace)
{
    for (uint32_t i = 0; i < workspace->exercise->build_count; i++) {
        const StepOutcome *outcome = g_hash_table_lookup(workspace->outcomes, &workspace->exercise->build[i]);
        if (outcome != NULL && outcome->failure != NULL)
            return outcome->log;
    }
    return NULL;
}
