/* What the parts of the kit share. One process judges one exercise of one submission:
 * rules make scripts, a trial runs and judges one, and each check's best fault is
 * shrunk and reported at the end. */
#ifndef HEAPGRADE_KIT_INTERNAL_H
#define HEAPGRADE_KIT_INTERNAL_H

#include "common/job/job.h"
#include "common/json.h"
#include "heapgrade/suite.h"

/* ---- plan.c: what the grader asks for, and the way back ---- */

/* See checks/suite.c for its fields. NULL if no grader started this process. */
const json_t *plan_get(void);
/* The plan's entry for a check of the exercise, or NULL. */
const json_t *plan_check(const char *id);
/* Is it the base name of one of the student's files? */
bool plan_lists(const char *key, const char *text);
/* Sends one line to the grader, and takes over `message`. */
void plan_reply(json_t *message);
/* A fault of the suite or the machine: the exercise gets no grade. */
_Noreturn void kit_die(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* ---- rule.c ---- */

typedef struct Trial Trial;

struct HgRule {
    const HgRuleSpec *spec;
    char *check;
    const char *module; /* an absolute path */
    GRand *random;
    Trial *trial;   /* the one being judged, if any */
    bool measuring; /* inside the model's `measure` */
    bool quiet;     /* remarks and flags are dropped, as while shrinking */
    bool failed;
    bool ran_threads;
    guint fixed;
    guint blocked;
    guint hangs;
    json_t *report; /* status, message, remarks, flags and metric */
};

/* Every rule of the suite, as a list. */
const HgRuleSpec *rule_specs(void);
/* The id of a rule's check. */
char *rule_id(const HgRuleSpec *spec);
/* The rule behind a check of the plan's exercise, or NULL. It lives as long as the process. */
HgRule *rule_named(const char *check);
/* Can the seed have affected what it has done so far? */
bool rule_is_seeded(const HgRule *rule);
/* Runs its body, and reports all of its verdict but the faults. */
void rule_run(HgRule *rule);
/* Is it well formed, and does the model accept it? */
bool rule_accepts(HgRule *rule, const HgScript *script);

/* ---- script.c, script_text.c ---- */

bool script_is_concurrent(const HgScript *script);
/* Known operations and threads, and each HG_ARG_BLOCK made earlier. */
bool script_is_well_formed(const HgModel *model, const HgScript *script);
char *op_text(const HgModel *model, const HgOp *op);
char *script_text(const HgModel *model, const HgScript *script);
HgScript *script_parse(const HgModel *model, const char *text, GError **error);

/* ---- trace.c, observe.c ---- */

/* An empty trace with steps that have no output. Traces are shared by reference count: change only your own. */
HgTrace *trace_new(size_t count);
HgTrace *trace_share(HgTrace *trace);
/* Reads what a child left in the record, trusting none of it. */
HgTrace *trace_read(int record_fd, const HgScript *script, const JobOutcome *outcome);
/* hg_observe at a chosen pace. The same script gives the same trace, so small ones are remembered. */
HgTrace *observe_at(HgRule *rule, const HgScript *script, JobPace pace);
/* Runs the script whether or not it was run before. */
HgTrace *observe_afresh(HgRule *rule, const HgScript *script, JobPace pace);
/* hg_run_program at a chosen pace. */
HgProgramRun *run_program_at(HgRule *rule, const char *command, const char *input, JobPace pace);

/* ---- trial.c, fault.c ---- */

struct HgFault {
    char *check;
    size_t step;
    json_t *evidence; /* a check's fields in docs/results.md: message, expected, heap, story and so on */
};

struct Trial {
    HgScript *script;
    HgTrace *trace;
    GPtrArray *faults; /* at most one for each check */
    GPtrArray *spare;  /* a check's later faults, which callers may still write to */
    bool blocked;
};

typedef void Judge(HgRule *rule, const HgScript *script, const HgTrace *trace);

/* Collects what `judge` says of a trace, and records nothing. Calls may nest. */
Trial *trial_judge(HgRule *rule, const HgScript *script, HgTrace *trace, Judge *judge);
/* Observes a script, and judges it by Memcheck, by threads_judge if it is concurrent, or by the model. */
Trial *trial_run(HgRule *rule, const HgScript *script, JobPace pace);
HgFault *trial_fault(const Trial *trial, const char *check);
Trial *trial_share(Trial *trial);
void trial_free(Trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trial, trial_free)
void fault_free(void *pointer);

/* ---- memcheck.c ---- */

Judge memcheck_judge;

/* ---- shrink.c ---- */

/* Returns a trial of `candidate` (or of a variant, such as with another schedule); NULL counts as a pass. */
typedef Trial *Retry(HgRule *rule, const HgScript *candidate, const char *check);
/* The smallest trial found, in at most `attempts` calls of `retry`, that still has a fault for `check`. */
Trial *shrink(HgRule *rule, Trial *failing, const char *check, Retry *retry, guint attempts);
/* The same, by running each candidate once, within the kit's usual bounds. */
Trial *shrink_sequential(HgRule *rule, Trial *failing, const char *check, bool generated);

/* ---- violations.c ---- */

/* Keeps the trial's faults, unless their checks have better ones, and marks the rule as failed if one is its own.
 * Sequential trials are shrunk later; a concurrent one is reported as it is. */
void violations_offer(HgRule *rule, Trial *trial, bool generated);
/* A fault that has no script. Takes it over. */
void violations_add(HgRule *rule, HgFault *fault);
/* Has a check that costs marks failed, in a plan that asks for no more than that? */
bool violations_suffice(void);
/* Shrinks and reports all that was kept. */
void violations_report(void);

/* ---- reproducer.c ---- */

/* Adds the steps, the reproducer and the command to the fault's evidence. */
void reproducer_attach(HgRule *rule, const Trial *trial, HgFault *fault);
/* Judges each of the plan's reproducers by the rule that the plan names for it, and reports the faults unshrunk. */
void reproducers_replay(void);

/* ---- threads/ ---- */

/* Judges a concurrent script's trace. */
__attribute__((weak)) Judge threads_judge;
/* Adds the story to a fault of a concurrent trial, once, just before it is reported. */
__attribute__((weak)) void threads_explain(HgRule *rule, const Trial *trial, HgFault *fault);

/* watchdog.c */
/* Gives the check's test its whole time. Shrinking tries a fixed number of scripts, so there they need not count. */
void watchdog_restart(const char *check, bool with_scripts);
JobOutcome *watched_job_run(const char *address, const Job *job, GError **error);

#endif
