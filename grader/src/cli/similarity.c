#include "cli/cli.h"
#include "pipeline/similar_pairs.h"

static const Usage usage = {
    .arguments = "RESULTS",
    .summary = "Lists the pairs of submissions that share rare code or wording, the most alike first, and says why.\n"
               "It is evidence for a person, and changes no score.",
    .examples = "  heapgrade similarity results\n"
                "  heapgrade similarity results --earlier results-2024 --earlier submissions-2023\n"
                "  heapgrade similarity results --jplag for-jplag\n",
    .least = 1,
    .most = 1,
};

int command_similarity(char **argv, GError **error)
{
    g_autofree char *jplag = NULL;
    g_auto(GStrv) earlier = NULL;
    const GOptionEntry options[] = {
        CLI_OPTION("earlier", FILENAME_ARRAY, &earlier,
                   "Also compare with an earlier year's results folder or submissions; may be repeated", "PATH"),
        CLI_OPTION("jplag", FILENAME, &jplag, "Lay the sources out for JPlag instead, in a new folder", "DIR"),
        {0},
    };
    g_auto(CourseOptions) course = {0};
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, cli_course_options(&course), error);
    SimilarityRequest request = {earlier, jplag};
    return arguments != NULL && similar_pairs_list(arguments[0], &course, &request, error) ? EXIT_DONE : EXIT_TROUBLE;
}
