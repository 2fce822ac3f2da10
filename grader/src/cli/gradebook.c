#include "cli/graded_class.h"
#include "util/error.h"
#include "util/files.h"

#include <stdio.h>
#include <sys/stat.h>

static const Usage usage = {
    .arguments = "RESULTS EXPORT",
    .summary = "Fills the scores into a copy of your own export from Canvas, Moodle or Blackboard,\n"
               "ready to import. The export also serves as a roster.",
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

static bool are_different_files(const char *export, const char *out, GError **error)
{
    struct stat first;
    struct stat second;
    return stat(export, &first) != 0 || stat(out, &second) != 0 || first.st_ino != second.st_ino ||
           first.st_dev != second.st_dev || fail_usage(error, "%s would be overwritten; name another --out", export);
}

int command_gradebook(char **argv, GError **error)
{
    g_autofree char *column = NULL;
    g_autofree char *points = NULL;
    g_autofree char *out = NULL;
    gboolean missing_get_zero = FALSE;
    const GOptionEntry options[] = {
        CLI_OPTION("column", STRING, &column, "Part of the heading of the column to fill", "TEXT"),
        CLI_OPTION("points", STRING, &points, "Where the column has another maximum: scale or keep", "HOW"),
        CLI_OPTION("missing-zero", NONE, &missing_get_zero, "Give 0 to those who handed in nothing", NULL),
        CLI_OPTION("out", FILENAME, &out, "The file to write (default: RESULTS/import.csv or .xls)", "FILE"),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse_with(argv, &usage, options, course_options(), error);
    GradebookChoices choices = {.column = column, .missing_get_zero = missing_get_zero};
    g_auto(GradedClass) graded = {0};
    g_auto(Gradebook) gradebook = {0};
    if (arguments == NULL || !choose_mode(points, &choices.mode, error) ||
        !graded_class_open(&graded, arguments[0], arguments[1], error) ||
        !course_fill_gradebook(graded.course, &choices, &gradebook, error))
        return EXIT_TROUBLE;
    if (out == NULL)
        out = g_build_filename(arguments[0], gradebook.has_tabs ? "import.xls" : "import.csv", NULL);
    gsize size = 0;
    const void *contents = g_bytes_get_data(gradebook.contents, &size);
    if (!are_different_files(arguments[1], out, error) || !file_write(out, contents, (gssize)size, error))
        return EXIT_TROUBLE;
    if (gradebook.capped > 0)
        printf("Lowered to the maximum, above which %s ignores a grade: %u.\n", gradebook.system, gradebook.capped);
    printf("Column '%s': %u filled, %u left as exported.\nImport into %s: %s\n", gradebook.column, gradebook.filled,
           gradebook.unchanged, gradebook.system, out);
    return EXIT_DONE;
}
