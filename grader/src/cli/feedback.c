#include "cli/graded_class.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "RESULTS",
    .summary = "Packs each student's report into one zip, named for upload to the system that the\n"
               "submissions came from. It holds nothing that is for staff only.",
    .examples = "  heapgrade feedback results\n",
    .least = 1,
    .most = 1,
};

int command_feedback(char **argv, GError **error)
{
    g_autofree char *out = NULL;
    const GOptionEntry options[] = {
        CLI_OPTION("out", FILENAME, &out, "The zip to write (default: RESULTS/feedback.zip)", "FILE"),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, course_options(), error);
    g_auto(GradedClass) graded = {0};
    if (arguments == NULL || !graded_class_open(&graded, arguments[0], NULL, error))
        return EXIT_TROUBLE;
    if (out == NULL)
        out = g_build_filename(arguments[0], "feedback.zip", NULL);
    guint count = 0;
    if (!course_pack_feedback(graded.course, out, &count, error))
        return EXIT_TROUBLE;
    printf("Feedback for %u student%s: %s\n", count, count == 1 ? "" : "s", out);
    return EXIT_DONE;
}
