/* A result: one submission's findings with their points. score/ makes it, and everything else only reads it. */
#ifndef HEAPGRADE_RESULTS_RESULT_H
#define HEAPGRADE_RESULTS_RESULT_H

#include "results/examination.h"

typedef struct {
    Finding *finding; /* with the status that counts, after preconditions and marks */
    double score;
    double max_score;
    char *title;
    char *rule;
    char *group;
    bool hidden;
    char *marked; /* the reason for a person's mark, or NULL */
    char *reproducer_file;
    char *replay;
    bool unfinished; /* it has not been run on this submission yet */
} CheckResult;
DECLARE_RECORD(CheckResult, check_result_type)

/* Is there a fault to show in full? A check that only a person marked down has none. */
bool check_has_evidence(const CheckResult *check);

typedef struct {
    char *name;
    double score;
    double max_score;
    char *title;
    GPtrArray *checks; /* CheckResult */
} ExerciseResult;
DECLARE_RECORD(ExerciseResult, exercise_result_type)

typedef struct {
    char *reason;
    double points;
} Adjustment;
DECLARE_RECORD(Adjustment, adjustment_type)

/* Evidence for a person to judge. It is never in a student's report. */
typedef struct {
    char *exercise;
    char *check;
    char *message;
} Flag;
DECLARE_RECORD(Flag, flag_type)

typedef enum {
    RESULT_GRADED,
    RESULT_ERROR /* the grader or the machine failed, so there is no score */
} ResultStatus;
extern const char *const result_words[];

typedef struct {
    gint64 schema;
    char *assignment;
    char *submission;
    ResultStatus status;
    double score;
    double max_score;
    char *cause; /* why nothing could be graded, or what the error was; or NULL */
    char *title;
    char *marks_note;
    char *sandbox;
    Origin *origin;
    Toolchain *toolchain;
    GPtrArray *packaging;   /* PackagingItem */
    GPtrArray *exercises;   /* ExerciseResult */
    GPtrArray *adjustments; /* Adjustment */
    GPtrArray *flags;       /* Flag */
    double pending_score;
    bool unfinished;     /* some check has not been run yet, so the score is not final */
    GPtrArray *students; /* texts: their ids */
    gint64 days_late;
    char *lateness; /* the deadline and the rule for late work, in words; or NULL */
} Result;
DECLARE_RECORD(Result, result_type)

/* Declares `check`, and points it at each CheckResult of a result. A `break` leaves only the exercise. */
#define FOR_EACH_SCORED(check, result)                                                                                 \
    FOR_EACH (const ExerciseResult, check##_exercise, (result)->exercises)                                             \
        FOR_EACH (CheckResult, check, check##_exercise->checks)

/* The first of a result's invariants that does not hold, or NULL. */
const char *result_problem(const Result *result);
double adjustments_sum(const GPtrArray *adjustments);
void flags_add(GPtrArray *flags, const char *exercise, const char *check, const char *message);
/* "EXERCISE/CHECK", the name by which weights and marks mean a check. */
char *item_name(const char *exercise, const char *check);

#endif
