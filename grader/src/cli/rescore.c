#include "cli/graded_class.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "RESULTS",
    .summary = "Scores a results folder again after its settings, marks, teams or roster changed.\n"
               "It runs no student code, and says whose grade changed and why.",
    .examples = "  heapgrade rescore results\n"
                "  heapgrade rescore results --marks demos.csv\n",
    .least = 1,
    .most = 1,
};

int command_rescore(char **argv, GError **error)
{
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, (const GOptionEntry[]){{0}}, course_options(), error);
    g_auto(GradedClass) graded = {0};
    if (arguments == NULL || !graded_class_open(&graded, arguments[0], NULL, error))
        return EXIT_TROUBLE;
    g_autofree char *page = course_page_path(graded.course);
    printf("Class page: %s\n", page);
    return EXIT_DONE;
}
