/* heapgrade grade */
#include "pipeline/grade.h"
#include "cli/cli.h"
#include "common/error.h"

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

static bool read_mode(const Flags *flags, GradeRequest *request, Shard *shard, GError **error)
{
    if (flags->tasks != NULL && !flags->slurm)
        return fail_usage(error, "--tasks goes with --slurm");
    if (flags->hosted == NULL) {
        request->shard = flags->shard != NULL ? shard : NULL;
        return flags->shard == NULL || shard_parse(flags->shard, shard, error);
    }
    if (request->paths[1] != NULL || flags->json || flags->slurm || flags->shard != NULL)
        return fail_usage(error, "--hosted grades one PATH, without --json, --shard or --slurm");
    request->service = service_find(flags->hosted, error);
    return request->service != NULL;
}

static bool grade(const Flags *flags, GradeRequest request, char **argv, GError **error)
{
    Shard shard;
    uint64_t seed = 0;
    uint64_t tasks = 0;
    if (!read_mode(flags, &request, &shard, error) ||
        !cli_only(request.assignment, flags->only, &request.only, error) ||
        !cli_jobs(flags->jobs, &request.jobs, error) ||
        !cli_number("--seed", flags->seed, 0, UINT64_MAX, &seed, error) ||
        !cli_number("--tasks", flags->tasks, 1, G_MAXUINT16, &tasks, error))
        return false;
    for (char **path = request.paths; *path != NULL; path++) {
        if (!cli_path_exists(*path, error))
            return false;
    }
    g_autofree char *usual_out = g_build_filename("heapgrade-results", request.assignment->id, NULL);
    request.out = flags->out != NULL ? flags->out : usual_out;
    request.seed = flags->seed != NULL ? &seed : NULL;
    /* A Slurm task repeats this very command with --shard, and leaves the JUnit file to the run that started it. */
    bool is_task = flags->slurm && flags->shard != NULL;
    request.slurm_command = flags->slurm && !is_task ? argv : NULL;
    request.slurm_tasks = (guint)tasks;
    request.junit = is_task ? NULL : flags->junit;
    return grade_class(&request, error);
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
    g_auto(CourseOptions) course = {0};
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, cli_course_options(&course), error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_open(arguments[0], error) : NULL;
    if (assignment == NULL)
        return EXIT_TROUBLE;
    GradeRequest request = {assignment,
                            arguments + 1,
                            .course = &course,
                            .json = flags.json,
                            .verbose = flags.verbose,
                            .isolate = flags.isolate,
                            .no_sandbox = flags.no_sandbox};
    return grade(&flags, request, argv, error) ? EXIT_DONE : EXIT_TROUBLE;
}
