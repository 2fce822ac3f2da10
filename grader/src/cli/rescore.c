#include "pipeline/rescore.h"
#include "cli/cli.h"
#include "output/pages.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "RESULTS",
    .summary = "Scores a results folder again after its settings, marks, roster, teams or identities changed.\n"
               "It runs no student code, and says whose grade changed and why.",
    .examples = "  heapgrade rescore results\n"
                "  heapgrade rescore results --marks demos.csv\n",
    .least = 1,
    .most = 1,
};

int command_rescore(char **argv, GError **error)
{
    g_auto(CourseOptions) course = {0};
    g_auto(GStrv) arguments =
        cli_parse_with(argv, &usage, (const GOptionEntry[]){{0}}, cli_course_options(&course), error);
    if (arguments == NULL || !rescore_folder(arguments[0], &course, NULL, NULL, error))
        return EXIT_TROUBLE;
    g_autofree char *page = g_build_filename(arguments[0], CLASS_PAGE, NULL);
    printf("Class page: %s\n", page);
    return EXIT_DONE;
}
