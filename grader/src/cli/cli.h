/* What the commands share. A command is one function here and one row in main.c. */
#ifndef HEAPGRADE_CLI_CLI_H
#define HEAPGRADE_CLI_CLI_H

#include <glib.h>
#include <stdbool.h>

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
    int most;
} Usage;

/* Parses `argv` (whose first word is the command), handles --help, and returns the arguments that
 * are not options, or NULL with `error` set. */
GStrv cli_parse(char **argv, const Usage *usage, const GOptionEntry *options, GError **error);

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
