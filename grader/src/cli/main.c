/* Picks the command. */
#include "cli/cli.h"

#include "common/text.h"

#include <signal.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    const char *name;
    int (*run)(char **argv, GError **error);
    const char *summary;
    const char *heading; /* starts a group in the help */
} Command;

static const Command commands[] = {
    {"check", command_check, "check your own work", "For students"},
    {"replay", command_replay, "run a reproducer against a submission", NULL},
    {"grade", command_grade, "grade submissions, a class folder or an LMS download", "For instructors"},
    {"settings", command_settings, "print a course settings file to edit", NULL},
    {"rescore", command_rescore, "apply new settings or marks, without running student code", NULL},
    {"gradebook", command_gradebook, "fill in a Canvas, Moodle or Blackboard gradebook", NULL},
    {"feedback", command_feedback, "pack the students' reports for upload", NULL},
    {"similarity", command_similarity, "rank pairs of similar submissions", NULL},
    {"handout", command_handout, "write the archive that students get", NULL},
    {"export", command_export, "write a Gradescope or Autolab bundle", NULL},
    {"list", command_list, "list the assignments, or one assignment's checks", "Assignments and set-up"},
    {"new", command_new, "start a new assignment", NULL},
    {"audit", command_audit, "measure how good an assignment's tests are", NULL},
    {"prepare", command_prepare, "build the assignments' suites ahead of time", NULL},
    {"doctor", command_doctor, "check the tools and the sandbox", NULL},
};

static void print_help(FILE *to)
{
    fputs("Usage: heapgrade COMMAND [ARGUMENT...]\n\nGrades memory-allocator assignments.\n", to);
    for (const Command *command = commands; command < commands + G_N_ELEMENTS(commands); command++) {
        if (command->heading != NULL)
            fprintf(to, "\n%s:\n", command->heading);
        fprintf(to, "  %-12s%s\n", command->name, command->summary);
    }
    fputs("\nExamples:\n"
          "  heapgrade list\n"
          "  heapgrade check ASSIGNMENT my-work/\n"
          "  heapgrade grade ASSIGNMENT submissions/ --out results\n\n"
          "`heapgrade COMMAND --help` explains a command, and `heapgrade --version` prints the version.\n"
          "Exit status: 0 done, 1 a check failed, 2 wrong usage or a fault of the grader or the machine.\n",
          to);
}

static int run(char **argv, GError **error)
{
    const char *name = argv[0];
    bool asks_help = g_str_equal(name, "--help") || g_str_equal(name, "-h") || g_str_equal(name, "help");
    if (asks_help && argv[1] != NULL && argv[1][0] != '-' && !g_str_equal(argv[1], "help"))
        return run((char *[]){argv[1], "--help", NULL}, error);
    if (asks_help) {
        print_help(stdout);
        return EXIT_DONE;
    }
    if (g_str_equal(name, "--version")) {
        puts("heapgrade " HEAPGRADE_VERSION);
        return EXIT_DONE;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        if (g_str_equal(commands[i].name, name))
            return commands[i].run(argv, error);
    }
    g_set_error(error, G_OPTION_ERROR, G_OPTION_ERROR_FAILED, "unknown command '%s'; see `heapgrade --help`", name);
    return EXIT_TROUBLE;
}

/* GLib ends the program when it gets no memory or no thread. That is a fault of the machine like any other. */
static void exit_in_trouble(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    (void)domain, (void)level, (void)data;
    fprintf(stderr, "heapgrade: %s\n", message);
    _exit(EXIT_TROUBLE);
}

int main(int argc, char **argv)
{
    /* Text is UTF-8 throughout, and nothing that is graded may depend on the locale. */
    g_setenv("CHARSET", "UTF-8", TRUE);
    /* A closed pipe or a file size limit is then an error that can be told, after cleaning up. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL | G_LOG_FLAG_RECURSION, exit_in_trouble, NULL);
    if (argc < 2) {
        print_help(stderr);
        return EXIT_TROUBLE;
    }
    g_autoptr(GError) error = NULL;
    int status = run(argv + 1, &error);
    if (error != NULL) {
        g_autofree char *message = text_printable(error->message);
        fprintf(stderr, "heapgrade: %s\n", g_strchomp(message));
        return EXIT_TROUBLE;
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("heapgrade: cannot write to standard output\n", stderr);
        return EXIT_TROUBLE;
    }
    return status;
}
