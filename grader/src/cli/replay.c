/* heapgrade replay */
#include "cli/cli.h"
#include "pipeline/practice.h"

static const Usage usage = {
    .arguments = "ASSIGNMENT PATH REPRODUCER",
    .summary = "Runs a reproducer, or a script that you typed, against a submission. Exits with 1 if it shows a\n"
               "fault. A REPRODUCER of - is read from standard input.",
    .examples = "  heapgrade replay ASSIGNMENT my-work/ feedback/EXERCISE-CHECK.txt\n",
    .least = 3,
    .most = 3,
};

int command_replay(char **argv, GError **error)
{
    g_autofree char *only = NULL;
    g_autofree char *check = NULL;
    gboolean json = FALSE, no_sandbox = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("only", STRING, &only, "The exercise, if the reproducer does not name it", "EXERCISE"),
        CLI_OPTION("check", STRING, &check, "The check whose test judges it (default: all but Memcheck)", "CHECK"),
        CLI_OPTION("json", NONE, &json, "Print the failed checks as one line of JSON", NULL),
        CLI_NO_SANDBOX_OPTION(&no_sandbox),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, options, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_open(arguments[0], error) : NULL;
    Practice practice = {assignment, .json = json, .no_sandbox = no_sandbox};
    if (assignment == NULL || !cli_only(assignment, only, &practice.only, error) ||
        !cli_path_exists(arguments[1], error) ||
        (!g_str_equal(arguments[2], "-") && !cli_path_exists(arguments[2], error)))
        return EXIT_TROUBLE;
    practice.path = arguments[1];
    bool fails = false;
    return !practice_replay(&practice, arguments[2], check, &fails, error) ? EXIT_TROUBLE
           : fails                                                         ? EXIT_CHECK_FAILED
                                                                           : EXIT_DONE;
}
