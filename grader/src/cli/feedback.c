#include "pipeline/feedback.h"
#include "cli/cli.h"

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
    g_auto(CourseOptions) course = {0};
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, cli_course_options(&course), error);
    if (arguments == NULL)
        return EXIT_TROUBLE;
    if (out == NULL)
        out = g_build_filename(arguments[0], "feedback.zip", NULL);
    return export_feedback(arguments[0], &course, out, error) ? EXIT_DONE : EXIT_TROUBLE;
}
