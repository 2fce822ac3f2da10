/* heapgrade doctor */
#include "pipeline/doctor.h"
#include "cli/cli.h"

static const Usage usage = {
    .arguments = "",
    .summary = "Check the tools and the sandbox, and say how to fix what is missing.",
    .examples = "  heapgrade doctor\n"
                "  HEAPGRADE_SANDBOX=landlock heapgrade doctor    try the level that containers use\n",
};

int command_doctor(char **argv, GError **error)
{
    g_auto(GStrv) arguments = cli_parse(argv, &usage, NULL, error);
    return arguments != NULL && doctor_run() ? EXIT_DONE : EXIT_TROUBLE;
}
