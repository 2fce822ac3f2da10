/* heapgrade check */
#include "cli/cli.h"
#include "pipeline/practice.h"

static const Usage usage = {
    .arguments = "ASSIGNMENT PATH",
    .summary = "Runs the checks that students may see on an archive, a source file or a working folder.\n"
               "Exits with 1 if one fails.",
    .examples = "  heapgrade check ASSIGNMENT .\n"
                "  heapgrade check ASSIGNMENT my-work.zip --only EXERCISE --save feedback\n",
    .least = 2,
    .most = 2,
};

int command_check(char **argv, GError **error)
{
    g_autofree char *only_name = NULL;
    g_autofree char *jobs = NULL;
    g_autofree char *save = NULL;
    g_autofree char *junit = NULL;
    gboolean json = FALSE, verbose = FALSE, no_sandbox = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("json", NONE, &json, "Print the result as one line of JSON", NULL),
        CLI_OPTION("only", STRING, &only_name, "Check one exercise", "EXERCISE"),
        CLI_OPTION("save", FILENAME, &save, "Write the report and the reproducers into a folder", "DIR"),
        CLI_OPTION("junit", FILENAME, &junit, "Write the result as JUnit XML too", "FILE"),
        CLI_OPTION("verbose", NONE, &verbose, "List every check", NULL),
        CLI_JOBS_OPTION(&jobs),
        CLI_NO_SANDBOX_OPTION(&no_sandbox),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, options, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_open(arguments[0], error) : NULL;
    Practice practice = {assignment,   .save = save,       .junit = junit,
                         .json = json, .verbose = verbose, .no_sandbox = no_sandbox};
    if (assignment == NULL || !cli_only(assignment, only_name, &practice.only, error) ||
        !cli_jobs(jobs, &practice.jobs, error) || !cli_path_exists(arguments[1], error))
        return EXIT_TROUBLE;
    practice.path = arguments[1];
    bool fails = false;
    return !practice_check(&practice, &fails, error) ? EXIT_TROUBLE : fails ? EXIT_CHECK_FAILED : EXIT_DONE;
}
