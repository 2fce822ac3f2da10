/* What an assignment's suite is written with. A suite has a model for each
 * exercise, which judges any trace by the handout, and a Criterion test for each
 * rule, which feeds the model scripts aimed at that rule. The kit runs the
 * scripts, shrinks the failing ones and hands the findings to the grader.
 * Suites are trusted and run outside the sandbox; see docs/writing-suites.md. */
#ifndef HEAPGRADE_SUITE_H
#define HEAPGRADE_SUITE_H

#include "heapgrade/script.h"

#include <criterion/criterion.h>

/* The rule being tested, or the reproducer being replayed. */
typedef struct HgRule HgRule;

typedef struct {
    const HgOpType *op_types;
    size_t op_type_count;
    /* Does the handout allow this input? Shrinking and replay use only scripts that it accepts.
     * The kit has already checked that each HG_ARG_BLOCK was made earlier. */
    bool (*is_valid)(HgRule *rule, const HgScript *script);
    /* Calls hg_fault for each rule that the trace breaks. It must depend on the script and the
     * student's code alone, since it also judges shrunk and replayed scripts. */
    void (*judge)(HgRule *rule, const HgScript *script, const HgTrace *trace);
    /* Optional: learns what the handout leaves to the student, with hg_observe. Runs once. */
    void *(*measure)(HgRule *rule);
    /* Optional: the script in the course's own input format, and in *command a shell command that
     * shows the fault with the course's driver, given that text on standard input. Returns NULL where
     * that format cannot show it. */
    char *(*write)(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command);
    /* Reads what `write` wrote, comment lines included. Returns NULL for any other text. */
    HgScript *(*read)(HgRule *rule, const char *text);
    /* Optional: smaller scripts to try, beyond dropping operations and lowering sizes. */
    void (*simplify)(HgRule *rule, const HgScript *script, GPtrArray *candidates);
    /* What `write` returns is the whole reproducer: the kit puts no comment line above it. */
    bool headerless;
    const void *data; /* the model's own, such as which exercise it stands for */
} HgModel;

typedef struct HgRuleSpec {
    const char *exercise;
    const char *name;
    void (*body)(HgRule *rule);
    const HgModel *model;
    /* Scripts run under valgrind, and only its errors in the student's code are faults: the model does
     * not judge them. A script costs about 100 ms there: try one or two. */
    bool memcheck;
    /* The rule cannot be aimed at without relying on others, so it passes when they block it. */
    bool excused;
    struct HgRuleSpec *next;
} HgRuleSpec;

void hg_register_rule(HgRuleSpec *spec);
void hg_run_as_test(const HgRuleSpec *spec);

/* HG_RULE(ex2, best_fit_tie, .model = &best_fit) { ...use `rule`... }
 * defines the Criterion test behind the check `best-fit-tie` of exercise ex2. */
#define HG_RULE(exercise_name, rule_name, ...)                                                                         \
    static void exercise_name##_##rule_name##_body(HgRule *rule);                                                      \
    static HgRuleSpec exercise_name##_##rule_name##_spec = {                                                           \
        .exercise = #exercise_name, .name = #rule_name, .body = exercise_name##_##rule_name##_body, __VA_ARGS__};      \
    __attribute__((constructor)) static void exercise_name##_##rule_name##_register(void)                              \
    {                                                                                                                  \
        hg_register_rule(&exercise_name##_##rule_name##_spec);                                                         \
    }                                                                                                                  \
    Test(exercise_name, rule_name)                                                                                     \
    {                                                                                                                  \
        hg_run_as_test(&exercise_name##_##rule_name##_spec);                                                           \
    }                                                                                                                  \
    static void exercise_name##_##rule_name##_body(HgRule *rule)

/* ---- In a rule ---- */

/* Runs a script, judges it, shrinks and records each new fault, and frees the script. All three do
 * nothing once this rule has failed. A rule that has not failed passes, unless more than half of
 * its fixed scripts were blocked (see hg_blocked): then it is skipped and earns nothing.
 * Generated scripts can only fail a rule, so that passing never depends on a lucky seed. */
void hg_try(HgRule *rule, HgScript *fixed);
void hg_try_generated(HgRule *rule, HgScript *generated);
/* A fixed script as text, such as "setup 1024; malloc a 40; free a". */
void hg_try_text(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same text as a script. Also: "2: free a" runs on thread 2; "break-offset 3", "tight-break",
 * "high-break", "heavy". */
HgScript *hg_script_of(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* False once this rule has failed: a loop that generates scripts can stop. */
bool hg_undecided(const HgRule *rule);
/* A number from `low` to `high`, both included, from a stream that the seed and this rule's name fix. */
int64_t hg_random(HgRule *rule, int64_t low, int64_t high);
bool hg_chance(HgRule *rule, int percent);

void hg_skip(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A figure by which the class is ranked, outside the marks; higher is better. */
void hg_metric(HgRule *rule, double value, const char *unit);

/* ---- In a rule or a model ---- */

const HgModel *hg_model(const HgRule *rule);
/* The check's id, as in assignment.yaml. */
const char *hg_check_id(const HgRule *rule);
/* What the model's `measure` returned. */
const void *hg_measures(HgRule *rule);
/* Runs a script without judging it. Never returns NULL: a fault of the machine ends the suite. */
HgTrace *hg_observe(HgRule *rule, const HgScript *script);
/* The text of a file in the workspace, such as the student's source, or NULL. */
char *hg_read_file(HgRule *rule, const char *name);

typedef struct {
    char *output; /* valid UTF-8 without NUL, as is `errors` */
    char *errors;
    int exit_status; /* -1 if it did not exit */
    char *ending;    /* NULL if it exited, else as in HgTrace */
} HgProgramRun;

/* Runs "NAME=VALUE... PROGRAM ARGUMENT..." (quoted as for a shell, but not expanded) in the
 * sandbox, in the workspace. `input` may be NULL. */
HgProgramRun *hg_run_program(HgRule *rule, const char *command, const char *input);
void hg_program_run_free(HgProgramRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(HgProgramRun, hg_program_run_free)

typedef struct HgFault HgFault;

/* Says that the student's code broke the rule of check `check` (NULL: the rule being tested) at
 * `step`. It is charged to that check, whichever rule found it; only a check's first fault counts.
 * Outside a model's `judge` there is no script, and `step` is ignored. Never returns NULL. */
HgFault *hg_fault(HgRule *rule, const char *check, size_t step, const char *format, ...) G_GNUC_PRINTF(4, 5);
/* The fault of a trace that has an `ending`: "malloc a 8 crashed with ...". */
HgFault *hg_fault_ending(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace);
/* The fault of a step that has damage: "byte 4 of block a changed ...". */
HgFault *hg_fault_damage(HgRule *rule, const char *check, size_t step, const HgDamage *damage);

void hg_expected(HgFault *fault, const char *format, ...) G_GNUC_PRINTF(2, 3);
void hg_actual(HgFault *fault, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A question that points at the likely cause; give one only where the evidence fits. */
void hg_hint(HgFault *fault, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* For a fault that has no script: the shell command that shows it, and the program's own words. */
void hg_command(HgFault *fault, const char *format, ...) G_GNUC_PRINTF(2, 3);
void hg_log(HgFault *fault, const char *text);

typedef enum {
    HG_EXPECTED,
    HG_ACTUAL
} HgSide;

/* Adds a block to the heap map that reports draw for the failing step. `label` may be NULL. */
void hg_draw(HgFault *fault, HgSide side, int64_t offset, int64_t size, bool used, const char *label);

/* From `judge`: another check's fault kept the model from judging the rest of this script. */
void hg_blocked(HgRule *rule);
/* Something worth telling that costs nothing. A rule keeps its first few distinct remarks. They are
 * not shrunk, so they must not quote a generated script or more than a line of output. */
void hg_remark(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Something for a person to judge, with its evidence. Students do not see it. */
void hg_flag(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
