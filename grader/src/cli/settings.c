#include "roster/settings.h"
#include "cli/cli.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "ASSIGNMENT",
    .summary = "Prints a commented course settings file that holds the assignment's defaults.",
    .examples = "  heapgrade settings ASSIGNMENT > course.yaml\n"
                "  heapgrade grade ASSIGNMENT submissions.zip --settings course.yaml\n",
    .least = 1,
    .most = 1,
};

int command_settings(char **argv, GError **error)
{
    g_auto(GStrv) arguments = cli_parse(argv, &usage, (const GOptionEntry[]){{0}}, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_open(arguments[0], error) : NULL;
    g_autofree char *text = assignment != NULL ? settings_template(assignment, error) : NULL;
    if (text == NULL)
        return EXIT_TROUBLE;
    fputs(text, stdout);
    return EXIT_DONE;
}
