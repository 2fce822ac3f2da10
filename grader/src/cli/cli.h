/* What the commands share. A command is one function here and one row in main.c. */
#ifndef HEAPGRADE_CLI_CLI_H
#define HEAPGRADE_CLI_CLI_H

#include "pipeline/assignments.h"
#include "pipeline/course_files.h"

enum {
    EXIT_DONE = 0,
    EXIT_CHECK_FAILED = 1,
    EXIT_TROUBLE = 2
};

typedef struct {
    const char *arguments; /* "ASSIGNMENT PATH..." */
    const char *summary;
    const char *examples; /* indented lines, shown by --help */
    int least;            /* how many arguments it takes */
    int most;             /* -1: any number */
} Usage;

/* Parses `argv` (whose first word is the command), handles --help, and returns the arguments that
 * are not options, or NULL with `error` set. */
GStrv cli_parse(char **argv, const Usage *usage, const GOptionEntry *options, GError **error);
/* The same with more options, which it takes over. */
GStrv cli_parse_with(char **argv, const Usage *usage, const GOptionEntry *options, GOptionGroup *more, GError **error);

/* Each reads an option's text, which is NULL if it was not given; then a number stays as it is, or is 0 for jobs. */
bool cli_number(const char *flag, const char *text, uint64_t least, uint64_t most, uint64_t *number, GError **error);
bool cli_jobs(const char *text, guint *jobs, GError **error);
bool cli_only(const Assignment *assignment, const char *name, const Exercise **exercise, GError **error);
bool cli_path_exists(const char *path, GError **error);
/* --settings, --roster, --teams, --marks and their like, for cli_parse_with. */
GOptionGroup *cli_course_options(CourseOptions *options);

#define CLI_OPTION(name, kind, target, help, value)                                                                    \
    {                                                                                                                  \
        name, 0, 0, G_OPTION_ARG_##kind, target, help, value                                                           \
    }
#define CLI_JOBS_OPTION(target) CLI_OPTION("jobs", STRING, target, "Use N cores (default: all)", "N")
#define CLI_NO_SANDBOX_OPTION(target)                                                                                  \
    CLI_OPTION("no-sandbox", NONE, target, "Run even where no sandbox works: for code that you trust", NULL)

/* Each returns the exit status; with `error` set, main prints it and exits with EXIT_TROUBLE. */
int command_grade(char **argv, GError **error);
int command_check(char **argv, GError **error);
int command_replay(char **argv, GError **error);
int command_audit(char **argv, GError **error);
int command_list(char **argv, GError **error);
int command_prepare(char **argv, GError **error);
int command_doctor(char **argv, GError **error);
int command_settings(char **argv, GError **error);
int command_rescore(char **argv, GError **error);
int command_gradebook(char **argv, GError **error);
int command_feedback(char **argv, GError **error);
int command_similarity(char **argv, GError **error);
int command_handout(char **argv, GError **error);
int command_export(char **argv, GError **error);
int command_new(char **argv, GError **error);

#endif
