/* heapgrade audit */
#include "authoring/audit.h"
#include "cli/cli.h"
#include "common/pattern.h"
#include "output/console.h"
#include "output/terminal.h"

#include <stdio.h>

enum {
    MOST_SEEDS = 1000
};

static const Usage usage = {
    .arguments = "ASSIGNMENT",
    .summary = "Grades the wrong solutions in faults/ and the right ones in alternatives/, and replays each\n"
               "reproducer. Exits with 1 if a fault is missed or a right solution is marked down.",
    .examples = "  heapgrade audit ASSIGNMENT --seeds 10\n"
                "  heapgrade audit ASSIGNMENT --only EXERCISE --only-mutants\n",
    .least = 1,
    .most = 1,
};

static bool is_pattern(const char *pattern, GError **error)
{
    g_autoptr(GRegex) regex = pattern != NULL ? pattern_compile(pattern, error) : NULL;
    return pattern == NULL || regex != NULL;
}

int command_audit(char **argv, GError **error)
{
    g_autofree char *only = NULL;
    g_autofree char *match = NULL;
    g_autofree char *seeds_text = NULL;
    g_autofree char *seed_text = NULL;
    g_autofree char *jobs = NULL;
    gboolean mutants = FALSE, only_mutants = FALSE, json = FALSE, no_sandbox = FALSE;
    const GOptionEntry entries[] = {
        CLI_OPTION("mutants", NONE, &mutants, "Also grade small changes to the reference, and list the survivors",
                   NULL),
        CLI_OPTION("only-mutants", NONE, &only_mutants, "The same, without the faults and alternatives", NULL),
        CLI_OPTION("only", STRING, &only, "Audit one exercise", "EXERCISE"),
        CLI_OPTION("match", STRING, &match, "Grade only the variants whose names match", "REGEX"),
        CLI_OPTION("seeds", STRING, &seeds_text, "Grade each fault and alternative under N seeds (default: 1)", "N"),
        CLI_OPTION("seed", STRING, &seed_text, "The first seed (default: 1)", "N"),
        CLI_OPTION("json", NONE, &json, "Print the audit as one line of JSON", NULL),
        CLI_JOBS_OPTION(&jobs),
        CLI_NO_SANDBOX_OPTION(&no_sandbox),
        {0},
    };
    g_auto(GStrv) arguments = cli_parse(argv, &usage, entries, error);
    g_autoptr(Assignment) assignment = arguments != NULL ? assignment_open(arguments[0], error) : NULL;
    AuditOptions options = {NULL, match, 1, 1, !only_mutants, mutants || only_mutants, console_progress};
    GradingSetup setup = {.limits = &default_limits, .no_sandbox = no_sandbox};
    uint64_t seeds = 1;
    if (assignment == NULL || !cli_only(assignment, only, &options.only, error) || !is_pattern(match, error) ||
        !cli_jobs(jobs, &setup.jobs, error) || !cli_number("--seeds", seeds_text, 1, MOST_SEEDS, &seeds, error) ||
        !cli_number("--seed", seed_text, 0, UINT64_MAX, &options.first_seed, error))
        return EXIT_TROUBLE;
    options.seeds = (guint)seeds;
    g_autoptr(Grading) grading = grading_open(assignment, &setup, error);
    g_autoptr(json_t) audit = grading != NULL ? audit_run(grading, &options, error) : NULL;
    if (audit == NULL)
        return EXIT_TROUBLE;
    g_autofree char *text = terminal_audit(audit, &(TerminalStyle){.colour = terminal_wants_colour()});
    if (json)
        console_print_json(audit);
    else
        fputs(text, stdout);
    return json_is_true(json_object_get(audit, "passed")) ? EXIT_DONE : EXIT_CHECK_FAILED;
}
