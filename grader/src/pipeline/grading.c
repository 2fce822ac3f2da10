/* Owns what one run's workers share, and each worker's workspace. */
#include "pipeline/grading.h"

#include "build/toolchain.h"
#include "common/digest.h"
#include "common/parallel.h"
#include "common/timing.h"

struct Grading {
    const Assignment *assignment;
    Limits limits;
    Prepared *prepared;
    Toolchain *toolchain;
    SandboxSite *site;
    guint workers;
    Workspace **workspaces;
};

Grading *grading_open(const Assignment *assignment, const GradingSetup *setup, GError **error)
{
    gint64 start = timing_start();
    g_autoptr(Grading) grading = g_new0(Grading, 1);
    grading->assignment = assignment;
    grading->limits = *setup->limits;
    grading->workers = setup->jobs > 0 ? setup->jobs : parallel_cores();
    grading->workspaces = g_new0(Workspace *, grading->workers);
    grading->prepared = prepare_assignment(assignment, error);
    if (grading->prepared != NULL)
        grading->toolchain = toolchain_describe(assignment, error);
    if (grading->toolchain != NULL)
        grading->site = sandbox_site_open(grading->prepared->tools, &grading->limits, setup->no_sandbox, error);
    if (grading->site == NULL)
        return NULL;
    if (assignment_is_cpp(assignment))
        sandbox_site_expect_cxx(grading->site);
    timing_add("start", start);
    return g_steal_pointer(&grading);
}

void grading_close(Grading *grading)
{
    for (guint worker = 0; worker < grading->workers; worker++)
        grading_discard(grading, worker);
    g_clear_pointer(&grading->site, sandbox_site_close);
    g_clear_pointer(&grading->prepared, prepared_free);
    record_free(grading->toolchain);
    g_free(grading->workspaces);
    g_free(grading);
}

const Assignment *grading_assignment(const Grading *grading)
{
    return grading->assignment;
}

const Limits *grading_limits(const Grading *grading)
{
    return &grading->limits;
}

const char *grading_scratch(const Grading *grading)
{
    return sandbox_site_scratch(grading->site);
}

const char *grading_sandbox_level(const Grading *grading)
{
    return sandbox_level_name(sandbox_site_level(grading->site));
}

const Toolchain *grading_toolchain(const Grading *grading)
{
    return grading->toolchain;
}

guint grading_workers(const Grading *grading)
{
    return grading->workers;
}

bool grading_start(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files, RunOptions options,
                   ExerciseRun *run, GError **error)
{
    if (grading->workspaces[worker] == NULL)
        grading->workspaces[worker] = workspace_open(grading->site, error);
    *run = (ExerciseRun){.assignment = grading->assignment,
                         .prepared = grading->prepared,
                         .limits = &grading->limits,
                         .scratch = grading_scratch(grading),
                         .workspace = grading->workspaces[worker],
                         .exercise = exercise,
                         .files = files,
                         .options = options};
    return run->workspace != NULL;
}

void grading_discard(Grading *grading, guint worker)
{
    g_clear_pointer(&grading->workspaces[worker], workspace_close);
}

char *grading_key(const Grading *grading, const Exercise *exercise, GHashTable *files, const RunOptions *options)
{
    g_autoptr(GChecksum) digest = digest_new();
    g_autofree char *sources = workspace_digest(exercise, files);
    const uint64_t choices[] = {options->seed, options->students_view, options->isolate, options->first_failure};
    digest_add_text(digest, grading->prepared->digest);
    digest_add_text(digest, grading_sandbox_level(grading));
    digest_add(digest, &grading->limits, sizeof grading->limits);
    digest_add(digest, choices, sizeof choices);
    digest_add_text(digest, g_getenv("HEAPGRADE_HELGRIND"));
    digest_add_text(digest, sources);
    return digest_finish(digest);
}
