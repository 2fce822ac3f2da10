/* heapgrade new: starts an assignment of the instructor's own. */
#include "authoring/ship.h"
#include "cli/cli.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "FOLDER",
    .summary = "Writes a small working assignment to edit. The folder's name is its id.",
    .examples = "  heapgrade new bump\n"
                "  heapgrade new ~/courses/os/lab3\n",
    .least = 1,
    .most = 1,
};

int command_new(char **argv, GError **error)
{
    g_auto(GStrv) arguments = cli_parse(argv, &usage, NULL, error);
    if (arguments == NULL || !ship_new_assignment(arguments[0], error))
        return EXIT_TROUBLE;
    g_autofree char *folder = g_build_filename(g_path_is_absolute(arguments[0]) ? "/" : ".", arguments[0], NULL);
    g_autofree char *reference = g_build_filename(folder, "reference", NULL);
    printf("Wrote %s. Edit assignment.yaml first; docs/tutorial.md shows how. To try it:\n  heapgrade check %s %s\n",
           folder, folder, reference);
    return EXIT_DONE;
}
