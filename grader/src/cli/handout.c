/* heapgrade handout: writes the archive that students get. */
#include "authoring/ship.h"
#include "cli/cli.h"

#include <stdio.h>

static const Usage usage = {
    .arguments = "ASSIGNMENT",
    .summary = "Writes the archive that students get: skeleton, public tests and check_zip.sh.",
    .examples = "  heapgrade handout ASSIGNMENT\n"
                "  heapgrade handout ASSIGNMENT --out lab4.zip\n",
    .least = 1,
    .most = 1,
};

int command_handout(char **argv, GError **error)
{
    g_autofree char *out = NULL;
    const GOptionEntry options[] = {
        CLI_OPTION("out", FILENAME, &out, "The zip or tar to write (default: ID-handout.zip)", "FILE"),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, options, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_open(arguments[0], error) : NULL;
    if (assignment == NULL)
        return EXIT_TROUBLE;
    if (out == NULL)
        out = g_strconcat(assignment->id, "-handout.zip", NULL);
    if (!ship_handout(assignment, out, error))
        return EXIT_TROUBLE;
    printf("Wrote %s. In its folder, students run make, make check and make submit.\n", out);
    return EXIT_DONE;
}
