/* heapgrade list, and heapgrade prepare: the commands that go through the assignments. */
#include "build/prepare.h"
#include "cli/cli.h"

#include <stdio.h>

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
        g_autoptr(Assignment) assignment = assignment_load(*name, error);
        if (assignment == NULL || !visit(assignment, error))
            return EXIT_TROUBLE;
    }
    return EXIT_DONE;
}

static bool print_assignment(const Assignment *assignment, GError **error)
{
    (void)error;
    printf("%-10s %s\n%-10s %g points:", assignment->id, assignment->title, "", assignment_points(assignment));
    for (uint32_t i = 0; i < assignment->exercises_count; i++)
        printf(" %s", assignment->exercises[i].name);
    putchar('\n');
    return true;
}

static bool print_checks(const Assignment *assignment, GError **error)
{
    (void)error;
    printf("%s: %g points\n", assignment->title, assignment_points(assignment));
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        const Exercise *exercise = &assignment->exercises[i];
        printf("\n%-28s %5g  %s\n", exercise->name, exercise_points(exercise), exercise->title);
        for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++)
            printf("  %-26s %5g  %s%s\n", check->id, check->points, check->title, check->hidden ? " (hidden)" : "");
    }
    return true;
}

int command_list(char **argv, GError **error)
{
    g_auto(GStrv) names = cli_parse(argv, &list_usage, NULL, error);
    return names == NULL ? EXIT_TROUBLE : visit_each(names, names[0] != NULL ? print_checks : print_assignment, error);
}

static bool prepare(const Assignment *assignment, GError **error)
{
    g_autoptr(Prepared) prepared = prepare_assignment(assignment, error);
    return prepared != NULL;
}

int command_prepare(char **argv, GError **error)
{
    g_auto(GStrv) names = cli_parse(argv, &prepare_usage, NULL, error);
    return names == NULL ? EXIT_TROUBLE : visit_each(names, prepare, error);
}
