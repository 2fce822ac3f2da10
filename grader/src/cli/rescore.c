#include "cli/graded_class.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "RESULTS",
    .summary = "Scores a results folder again after settings, marks, teams or the roster changed. It runs no "
               "student code, and says whose grade changed and why.",
    .examples = "  heapgrade rescore heapgrade-results/cs2106\n"
                "  heapgrade rescore heapgrade-results/cs2106 --marks demos.csv\n",
    .least = 1,
    .most = 1,
    .group = course_options,
};

int command_rescore(char **argv, GError **error)
{
    g_auto(GStrv) arguments = cli_parse(argv, &usage, (const GOptionEntry[]){{0}}, error);
    g_auto(GradedClass) graded = {0};
    if (arguments == NULL || !graded_class_open(&graded, arguments[0], NULL, error))
        return EXIT_TROUBLE;
    g_autofree char *page = course_page_path(graded.course);
    printf("Class page: %s\n", page);
    return EXIT_DONE;
}
