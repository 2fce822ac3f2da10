/* Runs one exercise's checks and returns findings: what each saw, before any points. A kind of
 * check is one file here and one row in checks.c. */
#ifndef HEAPGRADE_CHECKS_CHECKS_H
#define HEAPGRADE_CHECKS_CHECKS_H

#include "build/prepare.h"
#include "build/workspace.h"

typedef struct {
    uint64_t seed;
    bool students_view; /* skip hidden checks, and all that needs the reference */
    bool isolate;       /* give each rule a process of its own, under Criterion's runner */
    bool first_failure; /* stop once marks are lost, and shrink nothing */
    bool strict;        /* the code is right, so a script that the model refuses is the suite's mistake */
    /* With first_failure: the same code's findings under another seed. What no seed can affect is carried
     * over, and what failed there is tried first. */
    const json_t *earlier;
} ExamOptions;

/* One exercise of one submission, under examination. */
typedef struct {
    const Assignment *assignment;
    const Prepared *prepared;
    const char *scratch;
    Workspace *workspace;
    const Exercise *exercise;
    GHashTable *files; /* path -> GBytes; holds all of the exercise's `sources` */
    ExamOptions options;
} Exam;

/* An array with one finding for each check that was asked for. NULL only for a fault of the grader or the machine. */
json_t *checks_run(const Exam *exam, GError **error);
/* The findings of an exercise whose checks cannot run. `absent`: none of its files was handed in. */
json_t *checks_without_running(const Exercise *exercise, const ExamOptions *options, const char *cause, bool absent);
json_t *checks_in_error(const Exercise *exercise, const ExamOptions *options, const char *cause);
/* Judges a reproducer by the rule of one check or, with NULL, by all. Gives findings for the checks that it fails.
 * The error is ERROR_USAGE if the text is no valid script, or the code does not build. */
json_t *checks_replay(const Exam *exam, const char *reproducer, const char *check_id, GError **error);

/* A check's steps have been built. `finding` starts as a pass; returns false for a fault of the machine. */
typedef bool CheckRun(const Exam *exam, const Check *check, json_t *finding, GError **error);

typedef struct {
    const char *name;
    CheckRun *run; /* NULL: the suite runs all of these together */
    bool builds;   /* without `uses`, it needs every build step */
    bool needs_file;
    bool needs_cases;
} CheckKind;

const CheckKind *check_kind(const char *name);
char *check_kind_names(void);

CheckRun check_build, check_diff, check_manual, check_source, check_symbols;

void finding_set(json_t *finding, const char *status, const char *format, ...) G_GNUC_PRINTF(3, 4);
bool finding_is(const json_t *finding, const char *status);
/* Fails the finding with the compiler's words. */
void finding_set_build_failure(json_t *finding, const StepOutcome *outcome);

#endif
