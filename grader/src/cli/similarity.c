#include "course/similarity.h"
#include "cli/graded_class.h"
#include "report/pages.h"
#include "util/error.h"
#include "util/text.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "RESULTS",
    .summary = "Lists the pairs of submissions that share code, the most alike first.\n"
               "It is evidence for a person, and changes no score.",
    .examples = "  heapgrade similarity results\n"
                "  heapgrade similarity results --jplag for-jplag\n",
    .least = 1,
    .most = 1,
};

static void print_pair(const json_t *pair)
{
    const json_t *sides = json_object_get(pair, "sides");
    printf("%3g%%", json_get_number(pair, "percent"));
    for (size_t i = 0; i < json_array_size(sides); i++) {
        g_autofree char *who =
            text_printable(json_get_text(json_object_get(json_array_get(sides, i), "summary"), "who"));
        printf("%s%s", i == 0 ? "  " : " and ", g_strdelimit(who, "\n", ' '));
    }
    putchar('\n');
}

int command_similarity(char **argv, GError **error)
{
    g_autofree char *jplag = NULL;
    const GOptionEntry options[] = {
        CLI_OPTION("jplag", FILENAME, &jplag, "Lay the sources out for JPlag instead, in a new folder", "DIR"),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, course_options(), error);
    g_auto(GradedClass) graded = {0};
    if (arguments == NULL || !graded_class_open(&graded, arguments[0], NULL, error))
        return EXIT_TROUBLE;
    if (jplag != NULL) {
        if (!course_export_for_jplag(graded.course, jplag, error))
            return EXIT_TROUBLE;
        g_autofree char *folder = g_shell_quote(jplag);
        printf("Now run: java -jar jplag.jar -l %s -M RUN -bc %s/base %s/submissions\n",
               assignment_is_cpp(graded.assignment) ? "cpp" : "c", folder, folder);
        return EXIT_DONE;
    }
    const json_t *pairs = course_similar_pairs(graded.course);
    if (pairs == NULL) {
        fail_usage(error,
                   "nothing was compared: that takes two submissions, sim_c, and 'similarity: yes' in the settings");
        return EXIT_TROUBLE;
    }
    for (size_t i = 0; i < json_array_size(pairs); i++)
        print_pair(json_array_get(pairs, i));
    g_autofree char *page = g_build_filename(arguments[0], SIMILARITY_PAGE, NULL);
    if (json_array_size(pairs) > 0)
        printf("The matching lines: %s\n", page);
    else
        puts("No two submissions share much of their own code.");
    return EXIT_DONE;
}
