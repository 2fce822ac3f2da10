/* heapgrade list, and heapgrade prepare: the commands that go through the assignments. */
#include "cli/cli.h"
#include "output/listing.h"

static const Usage list_usage = {
    .arguments = "[ASSIGNMENT]",
    .summary = "Lists the assignments that ship with heapgrade, or the checks of one.",
    .examples = "  heapgrade list\n  heapgrade list ASSIGNMENT\n",
    .most = 1,
};

static const Usage prepare_usage = {
    .arguments = "[ASSIGNMENT...]",
    .summary = "Builds the suites and drivers of the named assignments, or of all, which the first run would\n"
               "otherwise wait for.",
    .examples = "  heapgrade prepare\n",
    .most = -1,
};

typedef bool Visit(const Assignment *assignment, GError **error);

/* Visits the named assignments or, with no names, those that ship. */
static int visit_each(char **names, Visit *visit, GError **error)
{
    g_autoptr(GPtrArray) ids = assignment_ids();
    g_ptr_array_add(ids, NULL);
    for (char **name = names[0] != NULL ? names : (char **)ids->pdata; *name != NULL; name++) {
        g_autoptr(Assignment) assignment = assignment_open(*name, error);
        if (assignment == NULL || !visit(assignment, error))
            return EXIT_TROUBLE;
    }
    return EXIT_DONE;
}

static bool show_assignment(const Assignment *assignment, G_GNUC_UNUSED GError **error)
{
    print_assignment(assignment);
    return true;
}

static bool show_checks(const Assignment *assignment, G_GNUC_UNUSED GError **error)
{
    print_checks(assignment);
    return true;
}

int command_list(char **argv, GError **error)
{
    g_auto(GStrv) names = cli_parse(argv, &list_usage, NULL, error);
    return names == NULL ? EXIT_TROUBLE : visit_each(names, names[0] != NULL ? show_checks : show_assignment, error);
}

int command_prepare(char **argv, GError **error)
{
    g_auto(GStrv) names = cli_parse(argv, &prepare_usage, NULL, error);
    return names == NULL
               ? EXIT_TROUBLE
               : visit_each(names, names[0] != NULL ? assignment_prepare : assignment_prepare_if_gradable, error);
}
