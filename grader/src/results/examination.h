/* An examination: everything that grading saw of one submission. It is what a results folder stores, and scores are
 * computed from it alone, so that new weights, deadlines or marks run no student code. */
#ifndef HEAPGRADE_RESULTS_EXAMINATION_H
#define HEAPGRADE_RESULTS_EXAMINATION_H

#include "results/finding.h"
#include "results/origin.h"
#include "results/toolchain.h"

enum {
    RESULTS_FORMAT = 1
};

typedef enum {
    PACKAGING_PASS,
    PACKAGING_NOTE,
    PACKAGING_FAIL
} PackagingStatus;
extern const char *const packaging_words[];

/* How the submission meets one demand of package.rules. */
typedef struct {
    char *id;
    PackagingStatus status;
    char *message; /* what is wrong, and how to fix it */
} PackagingItem;
DECLARE_RECORD(PackagingItem, packaging_item_type)

bool packaging_fails(const GPtrArray *items);

typedef struct {
    char *name;
    GPtrArray *checks; /* Finding */
    gint64 word_size;  /* of the build that counted; 0 if nothing was built, or an earlier release graded it */
} ExerciseFindings;
DECLARE_RECORD(ExerciseFindings, exercise_findings_type)

/* Shares the findings. */
ExerciseFindings *exercise_findings_new(const char *exercise, const GPtrArray *findings, gint64 word_size);

typedef struct {
    gint64 format;
    char *assignment;
    char *submission;
    char *sandbox;
    Origin *origin;       /* or NULL */
    Toolchain *toolchain; /* NULL if nothing was built, or an earlier release graded it */
    char *cause;          /* why nothing could be graded, or NULL */
    char *error;          /* a fault of the grader or the machine, or NULL */
    GPtrArray *files;     /* texts: the paths of those that were graded; empty if an earlier release graded it */
    GPtrArray *packaging; /* PackagingItem */
    GPtrArray *exercises; /* ExerciseFindings, of those that were graded */
} Examination;
DECLARE_RECORD(Examination, examination_type)

Examination *examination_new(const char *assignment, const char *submission, const Origin *origin);
/* Shares the findings. */
void examination_add(Examination *examination, const char *exercise, const GPtrArray *findings);
/* NULL if the exercise was not graded. */
const GPtrArray *examination_findings(const Examination *examination, const char *exercise);

#endif
