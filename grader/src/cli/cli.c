#include "cli/cli.h"

#include "common/error.h"

#include <stdio.h>
#include <unistd.h>

enum {
    MOST_JOBS = 1024
};

GStrv cli_parse_with(char **argv, const Usage *usage, const GOptionEntry *options, GOptionGroup *more, GError **error)
{
    g_autofree char *name = g_strconcat("heapgrade ", argv[0], NULL);
    g_autofree char *examples = g_strconcat("Examples:\n", usage->examples, NULL);
    g_autoptr(GOptionContext) context = g_option_context_new(usage->arguments);
    g_set_prgname(name);
    g_option_context_set_summary(context, usage->summary);
    g_option_context_set_description(context, examples);
    g_option_context_set_main_group(context, more != NULL ? more : g_option_group_new("", "", "", NULL, NULL));
    if (options != NULL)
        g_option_context_add_main_entries(context, options, NULL);
    g_auto(GStrv) words = NULL;
    const GOptionEntry rest[] = {{G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &words, NULL, NULL}, {0}};
    g_option_context_add_main_entries(context, rest, NULL);

    g_auto(GStrv) copy = g_strdupv(argv);
    g_autoptr(GError) mistake = NULL;
    if (!g_option_context_parse_strv(context, &copy, &mistake)) {
        fail_usage(error, "%s; see `%s --help`", mistake->message, name);
        return NULL;
    }
    int count = words != NULL ? (int)g_strv_length(words) : 0;
    if (count < usage->least || (usage->most >= usage->least && count > usage->most)) {
        fail_usage(error, "usage: %s %s; see `%s --help`", name, usage->arguments, name);
        return NULL;
    }
    return words != NULL ? g_steal_pointer(&words) : g_new0(char *, 1);
}

GStrv cli_parse(char **argv, const Usage *usage, const GOptionEntry *options, GError **error)
{
    return cli_parse_with(argv, usage, options, NULL, error);
}

bool cli_number(const char *flag, const char *text, uint64_t least, uint64_t most, uint64_t *number, GError **error)
{
    guint64 value = 0;
    if (text == NULL)
        return true;
    if (!g_ascii_string_to_unsigned(text, 10, least, most, &value, NULL))
        return fail_usage(error,
                          "%s takes a whole number from %" G_GUINT64_FORMAT " to %" G_GUINT64_FORMAT ", not '%s'", flag,
                          (guint64)least, (guint64)most, text);
    *number = value;
    return true;
}

bool cli_jobs(const char *text, guint *jobs, GError **error)
{
    uint64_t number = 0;
    bool valid = cli_number("--jobs", text, 1, MOST_JOBS, &number, error);
    *jobs = (guint)number;
    return valid;
}

bool cli_only(const Assignment *assignment, const char *name, const Exercise **exercise, GError **error)
{
    *exercise = name != NULL ? assignment_named_exercise(assignment, name, error) : NULL;
    return name == NULL || *exercise != NULL;
}

bool cli_path_exists(const char *path, GError **error)
{
    if (access(path, R_OK) == 0)
        return true;
    return fail_usage(error, "cannot read %s: %m", path);
}

GOptionGroup *cli_course_options(CourseOptions *options)
{
    const GOptionEntry entries[] = {
        {"settings", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->paths[FILES_SETTINGS],
         "Seed, deadline, weights and limits; see heapgrade settings", "FILE"},
        {"roster", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->paths[FILES_ROSTER],
         "Who is in the class: a CSV, or the gradebook's export", "FILE"},
        {"teams", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->paths[FILES_TEAMS],
         "A CSV with the columns team and student", "FILE"},
        {"marks", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->paths[FILES_MARKS],
         "A CSV with the columns student, item, points and reason", "FILE"},
        {"identities", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options->paths[FILES_IDENTITIES],
         "A CSV with the columns submission and student: whose each is", "FILE"},
        {"forget", 0, 0, G_OPTION_ARG_STRING_ARRAY, &options->forgotten,
         "Stop using the settings, roster, teams, marks or identities of earlier runs, or give up what is unfinished",
         "KIND"},
        {"encoding", 0, 0, G_OPTION_ARG_STRING, &options->encoding,
         "The code page of such files that are not Unicode (default: windows-1252)", "NAME"},
        {0},
    };
    GOptionGroup *group = g_option_group_new(
        "course", "Course files (the results folder remembers them):", "Show the options for course files", NULL, NULL);
    g_option_group_add_entries(group, entries);
    return group;
}
