/* Owns what one run's workers share, and each worker's workspace. */
#include "pipeline/grading.h"

#include "build/toolchain.h"
#include "common/code_page.h"
#include "common/digest.h"
#include "common/error.h"
#include "common/parallel.h"
#include "common/timing.h"

/* What the workers share in one word size. */
typedef struct {
    Prepared *prepared; /* NULL if this size is not used */
    SandboxSite *site;
    Workspace **workspaces; /* by worker */
} SizeSetup;

struct Grading {
    const Assignment *assignment;
    Limits limits;
    Toolchain *toolchain;
    guint workers;
    uint32_t fixed_word_size;
    uint32_t word_sizes[3];
    SizeSetup in_32_bits;
    SizeSetup in_64_bits;
};

static const SizeSetup *setup_for(const Grading *grading, uint32_t word_size)
{
    return (word_size != 0 ? word_size : grading->word_sizes[0]) == 32 ? &grading->in_32_bits : &grading->in_64_bits;
}

static bool open_size(Grading *grading, SizeSetup *size, uint32_t word_size, bool no_sandbox, GError **error)
{
    size->workspaces = g_new0(Workspace *, grading->workers);
    size->prepared = prepare_assignment(grading->assignment, word_size, error);
    if (size->prepared == NULL)
        return false;
    if (grading->toolchain == NULL)
        grading->toolchain = toolchain_describe(grading->assignment, error);
    if (grading->toolchain != NULL)
        size->site = sandbox_site_open(size->prepared->tools, &grading->limits, no_sandbox, error);
    if (size->site == NULL ||
        (word_size == 32 && !sandbox_site_use_32_bits(size->site, size->prepared->probe_32, error)))
        return false;
    if (assignment_is_cpp(grading->assignment))
        sandbox_site_expect_cxx(size->site);
    return true;
}

static void close_size(SizeSetup *size)
{
    g_clear_pointer(&size->site, sandbox_site_close);
    g_clear_pointer(&size->prepared, prepared_free);
    g_free(size->workspaces);
}

Grading *grading_open(const Assignment *assignment, const GradingSetup *setup, GError **error)
{
    if (setup->word_size == 32 && assignment->platform.word_size == 64) {
        fail_usage(error, "the settings say word_size: 32, but %s is written for 64 bits only; remove that setting",
                   assignment->id);
        return NULL;
    }
    gint64 start = timing_start();
    g_autoptr(Grading) grading = g_new0(Grading, 1);
    grading->assignment = assignment;
    grading->limits = *setup->limits;
    grading->workers = setup->jobs > 0 ? setup->jobs : parallel_cores();
    grading->fixed_word_size = setup->word_size;
    grading->word_sizes[0] = setup->word_size != 0 ? setup->word_size : assignment->platform.word_size;
    grading->word_sizes[1] = setup->word_size == 0 && assignment->platform.word_size == 32 ? 64 : 0;
    /* Valgrind needs the 64-bit build even where it cannot count. */
    if ((grading->word_sizes[0] == 32 && !open_size(grading, &grading->in_32_bits, 32, setup->no_sandbox, error)) ||
        !open_size(grading, &grading->in_64_bits, 64, setup->no_sandbox, error))
        return NULL;
    timing_add("start", start);
    return g_steal_pointer(&grading);
}

void grading_close(Grading *grading)
{
    for (guint worker = 0; worker < grading->workers; worker++)
        grading_discard(grading, worker);
    close_size(&grading->in_32_bits);
    close_size(&grading->in_64_bits);
    record_free(grading->toolchain);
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
    return sandbox_site_scratch(grading->in_64_bits.site);
}

const char *grading_sandbox_level(const Grading *grading)
{
    return sandbox_level_name(sandbox_site_level(grading->in_64_bits.site));
}

const Toolchain *grading_toolchain(const Grading *grading)
{
    return grading->toolchain;
}

guint grading_workers(const Grading *grading)
{
    return grading->workers;
}

uint32_t grading_fixed_word_size(const Grading *grading)
{
    return grading->fixed_word_size;
}

const uint32_t *grading_word_sizes(const Grading *grading)
{
    return grading->word_sizes;
}

bool grading_is_for_valgrind(const Grading *grading, const Exercise *exercise, const char *check_id)
{
    const SuiteRule *rule = prepared_rule(grading->in_64_bits.prepared, exercise, exercise_check(exercise, check_id));
    return rule != NULL && rule->memcheck;
}

bool grading_start(Grading *grading, guint worker, const Exercise *exercise, GHashTable *files, RunOptions options,
                   ExerciseRun *run, GError **error)
{
    const SizeSetup *size = setup_for(grading, options.word_size);
    if (size->workspaces[worker] == NULL)
        size->workspaces[worker] = workspace_open(size->site, error);
    *run = (ExerciseRun){.assignment = grading->assignment,
                         .prepared = size->prepared,
                         .limits = &grading->limits,
                         .scratch = grading_scratch(grading),
                         .workspace = size->workspaces[worker],
                         .exercise = exercise,
                         .files = files,
                         .options = options};
    return run->workspace != NULL;
}

void grading_discard(Grading *grading, guint worker)
{
    Workspace **const lists[] = {grading->in_32_bits.workspaces, grading->in_64_bits.workspaces};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        if (lists[i] != NULL)
            g_clear_pointer(&lists[i][worker], workspace_close);
    }
}

char *grading_key(const Grading *grading, const Exercise *exercise, GHashTable *files, const RunOptions *options)
{
    g_autoptr(GChecksum) digest = digest_new();
    g_autofree char *sources = workspace_digest(exercise, files);
    const uint64_t choices[] = {options->seed,          options->students_view, options->isolate,
                                options->first_failure, options->word_size,     grading->fixed_word_size};
    digest_add_text(digest, setup_for(grading, 0)->prepared->digest);
    digest_add_text(digest, grading->in_64_bits.prepared->digest);
    digest_add_text(digest, grading_sandbox_level(grading));
    digest_add_text(digest, sandbox_site_emulates(setup_for(grading, 0)->site) ? "emulated" : NULL);
    digest_add(digest, &grading->limits, sizeof grading->limits);
    digest_add(digest, choices, sizeof choices);
    digest_add_text(digest, g_getenv("HEAPGRADE_HELGRIND"));
    digest_add_text(digest, code_page_preferred());
    digest_add_text(digest, sources);
    return digest_finish(digest);
}
