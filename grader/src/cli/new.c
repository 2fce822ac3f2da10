/* heapgrade new: starts an assignment of the instructor's own. */
#include "authoring/ship.h"
#include "cli/cli.h"
#include "common/error.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "FOLDER",
    .summary = "Writes a working assignment to edit. The folder's name is its id. With --like it is a described lab,\n"
               "which needs no test code; with neither option it is a small one with a suite in C.",
    .examples = "  heapgrade new lab3 --like basic\n"
                "  heapgrade new ~/courses/os/lab3 --from ASSIGNMENT\n"
                "  heapgrade new bump\n",
    .least = 1,
    .most = 1,
};

static bool write_folder(const char *folder, const char *shape, const char *original, GError **error)
{
    if (shape != NULL && original != NULL)
        return fail_usage(error, "use --like or --from, not both");
    if (original == NULL)
        return shape != NULL ? ship_new_like(folder, shape, error) : ship_new_assignment(folder, error);
    g_autoptr(Assignment) assignment = assignment_open(original, error);
    return assignment != NULL && ship_new_from(folder, assignment, error);
}

int command_new(char **argv, GError **error)
{
    g_autofree char *shape = NULL;
    g_autofree char *original = NULL;
    const GOptionEntry entries[] = {
        CLI_OPTION("like", STRING, &shape, "basic, region, fit-policies, boundary-tags or static-array", "SHAPE"),
        CLI_OPTION("from", STRING, &original, "Copy an assignment, to change for another year", "ASSIGNMENT"),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, entries, error);
    if (arguments == NULL || !write_folder(arguments[0], shape, original, error))
        return EXIT_TROUBLE;
    g_autofree char *folder = g_build_filename(g_path_is_absolute(arguments[0]) ? "/" : ".", arguments[0], NULL);
    g_autofree char *reference = g_build_filename(folder, "reference", NULL);
    const char *page = shape != NULL ? "first-lab" : original != NULL ? "assignment-format" : "tutorial";
    printf("Wrote %s. Edit assignment.yaml first; docs/%s.md shows how.", folder, page);
    if (g_file_test(reference, G_FILE_TEST_IS_DIR))
        printf(" To try it:\n  heapgrade check %s %s\n", folder, reference);
    else
        printf(" Put your solution in %s.\n", reference);
    return EXIT_DONE;
}
