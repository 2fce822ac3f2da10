/* Owns what one run's workers share, and each worker's workspace. */
#include "grading/grading.h"

#include "util/digest.h"
#include "util/parallel.h"
#include "util/pattern.h"
#include "util/timing.h"

struct Grading {
    const Assignment *assignment;
    Limits limits;
    Prepared *prepared;
    SandboxSite *site;
    guint lanes;
    Workspace **workspaces;
};

static bool has_cxx(const Assignment *assignment)
{
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        Strings sources = assignment->exercises[i].sources;
        for (uint32_t j = 0; j < sources.count; j++) {
            if (pattern_occurs("\\.(cc|cpp|cxx|hpp)$", sources.items[j]))
                return true;
        }
    }
    return false;
}

Grading *grading_open(const Assignment *assignment, const GradingSetup *setup, GError **error)
{
    gint64 start = timing_start();
    g_autoptr(Grading) grading = g_new0(Grading, 1);
    grading->assignment = assignment;
    grading->limits = *setup->limits;
    grading->lanes = setup->jobs > 0 ? setup->jobs : parallel_cores();
    grading->workspaces = g_new0(Workspace *, grading->lanes);
    grading->prepared = prepare_assignment(assignment, error);
    if (grading->prepared != NULL)
        grading->site = sandbox_site_open(grading->prepared->tools, &grading->limits, setup->no_sandbox, error);
    if (grading->site == NULL)
        return NULL;
    if (has_cxx(assignment))
        sandbox_site_expect_cxx(grading->site);
    timing_add("start", start);
    return g_steal_pointer(&grading);
}

void grading_close(Grading *grading)
{
    for (guint lane = 0; lane < grading->lanes; lane++)
        grading_discard(grading, lane);
    g_clear_pointer(&grading->site, sandbox_site_close);
    g_clear_pointer(&grading->prepared, prepared_free);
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

guint grading_lanes(const Grading *grading)
{
    return grading->lanes;
}

bool grading_exam(Grading *grading, guint lane, const Exercise *exercise, GHashTable *files, ExamOptions options,
                  Exam *exam, GError **error)
{
    if (grading->workspaces[lane] == NULL)
        grading->workspaces[lane] = workspace_open(grading->site, error);
    *exam = (Exam){.assignment = grading->assignment,
                   .prepared = grading->prepared,
                   .scratch = grading_scratch(grading),
                   .workspace = grading->workspaces[lane],
                   .exercise = exercise,
                   .files = files,
                   .options = options};
    return exam->workspace != NULL;
}

void grading_discard(Grading *grading, guint lane)
{
    g_clear_pointer(&grading->workspaces[lane], workspace_close);
}

char *grading_key(const Grading *grading, const Exercise *exercise, GHashTable *files, const ExamOptions *options)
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
