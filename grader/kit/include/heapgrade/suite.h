/* Everything that you need to write an assignment's suite. docs/writing-suites.md has an example.
 *
 * You write a model for each exercise, and a rule for each check. A rule is a Criterion test that tries scripts. The
 * model judges what the student's code did with them. The kit does the rest: it runs the scripts, shortens those that
 * fail, and reports to the grader.
 *
 * A suite is trusted, and runs outside the sandbox. */
#ifndef HEAPGRADE_SUITE_H
#define HEAPGRADE_SUITE_H

#include "heapgrade/script.h"

#include <criterion/criterion.h>

/* The rule being tested, or the reproducer being replayed. */
typedef struct HgRule HgRule;

typedef struct {
    const HgOpType *op_types;
    size_t op_type_count;
    /* Does the handout allow this script? Shrinking and replay use only scripts that pass. The kit has already checked
     * that each HG_ARG_BLOCK names a block that an earlier step made. */
    bool (*is_valid)(HgRule *rule, const HgScript *script);
    /* Calls hg_fault for each rule that the trace breaks. It also judges shrunk and replayed scripts, so its verdict
     * may depend only on the script and the student's code. */
    void (*judge)(HgRule *rule, const HgScript *script, const HgTrace *trace);
    /* Optional: finds out what the handout lets the student choose, such as the size of a header. It runs once, and can
     * use hg_observe. hg_measures returns its result. */
    void *(*measure)(HgRule *rule);
    /* Optional: returns the script as an input for the course's own driver, or NULL if that driver cannot show the
     * fault. Sets *command to the shell command that runs the driver, which gets the text on standard input. */
    char *(*write)(HgRule *rule, const HgScript *script, const HgTrace *trace, char **command);
    /* Reads what `write` wrote, comment lines included. Returns NULL for any other text. */
    HgScript *(*read)(HgRule *rule, const char *text);
    /* Optional: smaller scripts to try, beyond dropping operations and lowering sizes. */
    void (*simplify)(HgRule *rule, const HgScript *script, GPtrArray *candidates);
    /* Set this if the driver cannot read comments. The kit then puts no comment line above the text from `write`. */
    bool headerless;
    const void *data; /* the model's own, such as which exercise it stands for */
} HgModel;

typedef struct HgRuleSpec {
    const char *exercise;
    const char *name;
    void (*body)(HgRule *rule);
    const HgModel *model;
    /* Runs the rule's scripts under valgrind. The rule then fails only on valgrind's errors in the student's code, and
     * the model does not judge. Each script costs about 100 ms, so try only one or two. */
    bool memcheck;
    /* Lets the rule pass, instead of being skipped, when its scripts are blocked (see hg_blocked). Use it for a rule
     * that cannot be tested unless other features work. */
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

/* Runs a script, has the model judge it, records its faults, and frees it. These functions do nothing once this rule
 * has failed.
 *
 * A rule passes unless it fails or is skipped. It is skipped, and earns nothing, if more than half of its fixed scripts
 * were blocked (see hg_blocked).
 *
 * Use hg_try_generated for a script that was made from the seed. Such a script can fail a rule but does not count
 * towards passing it, so no pass depends on a lucky seed. */
void hg_try(HgRule *rule, HgScript *fixed);
void hg_try_generated(HgRule *rule, HgScript *generated);
/* A fixed script as text, such as "setup 1024; malloc a 40; free a". */
void hg_try_text(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same text as a script. Also: "2: free a" runs on thread 2; "break-offset 3", "tight-break",
 * "high-break", "heavy". */
HgScript *hg_script_of(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* False once this rule has failed: a loop that generates scripts can stop. */
bool hg_undecided(const HgRule *rule);
/* A random number from `low` to `high`, both included. The same seed and rule always give the same numbers. */
int64_t hg_random(HgRule *rule, int64_t low, int64_t high);
bool hg_chance(HgRule *rule, int percent);

void hg_skip(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* A figure by which the class is ranked, outside the marks; higher is better. */
void hg_metric(HgRule *rule, double value, const char *unit);

/* ---- In a rule or a model ---- */

const HgModel *hg_model(const HgRule *rule);
/* The check's id, as in assignment.yaml. */
const char *hg_check_id(const HgRule *rule);
/* 32 or 64: the student's code is a program of this many bits. A script's sizes must fit its size_t. */
int hg_word_size(void);
/* How far its break can rise. */
int64_t hg_break_span(void);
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

/* Reports that the student's code broke a rule at `step`. This fails the check with the id `check`, whichever rule is
 * running; NULL means the running rule's own check. Only a check's first fault counts. Outside a model's `judge` there
 * is no script, and `step` is ignored.
 *
 * Never returns NULL. Add details to the result with hg_expected, hg_actual and hg_hint. */
HgFault *hg_fault(HgRule *rule, const char *check, size_t step, const char *format, ...) G_GNUC_PRINTF(4, 5);
/* As hg_fault, for a trace that has an `ending`. It writes the message: "During 'malloc a 8', your code crashed
 * ...". */
HgFault *hg_fault_ending(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace);
/* As hg_fault, for a step that has `damage`. It writes the message: "Byte 4 of block a changed ...". */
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

/* Call this from `judge` if the rest of the script cannot be judged, because of a fault that belongs to another
 * check. */
void hg_blocked(HgRule *rule);
/* Tells the student something that costs no marks. A rule keeps its first few different remarks. Remarks are not
 * shrunk, so do not quote a generated script, or more than a line of output: that would give the test away. */
void hg_remark(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Asks the marker to look at something; give the evidence. Students do not see it. */
void hg_flag(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
