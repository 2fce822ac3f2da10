#include "pipeline/gradebook.h"
#include "cli/cli.h"
#include "common/error.h"

static const Usage usage = {
    .arguments = "RESULTS EXPORT",
    .summary = "Fills the scores into a copy of your own export from Canvas, Moodle or Blackboard,\n"
               "ready to import, and says what the import will change. The export also serves as a roster.",
    .examples = "  heapgrade gradebook results export.csv --column 'Lab 4'\n"
                "  heapgrade gradebook results worksheet.csv --points scale --out import.csv\n",
    .least = 2,
    .most = 2,
};

static bool choose_mode(const char *name, PointsMode *mode, GError **error)
{
    *mode = name == NULL ? POINTS_MUST_AGREE : g_str_equal(name, "scale") ? POINTS_SCALED : POINTS_KEPT;
    return *mode != POINTS_KEPT || g_str_equal(name, "keep") ||
           fail_usage(error, "--points takes scale or keep, not '%s'", name);
}

int command_gradebook(char **argv, GError **error)
{
    g_autofree char *column = NULL;
    g_autofree char *points = NULL;
    g_autofree char *out = NULL;
    gboolean missing_get_zero = FALSE;
    gboolean keeps_grades = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("column", STRING, &column, "Part of the heading of the column to fill", "TEXT"),
        CLI_OPTION("points", STRING, &points, "Where the column has another maximum: scale or keep", "HOW"),
        CLI_OPTION("missing-zero", NONE, &missing_get_zero, "Give 0 to those who handed in nothing and have no grade",
                   NULL),
        CLI_OPTION("keep-grades", NONE, &keeps_grades, "Replace no grade that the export has already", NULL),
        CLI_OPTION("out", FILENAME, &out, "The file to write (default: RESULTS/import.csv or .xls)", "FILE"),
        {0},
    };
    g_auto(CourseOptions) course = {0};
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, cli_course_options(&course), error);
    if (arguments == NULL)
        return EXIT_TROUBLE;
    GradebookChoices choices = {arguments[1], out, column, .missing_get_zero = missing_get_zero,
                                .keeps_grades = keeps_grades};
    return choose_mode(points, &choices.mode, error) && export_gradebook(arguments[0], &course, &choices, error)
               ? EXIT_DONE
               : EXIT_TROUBLE;
}
