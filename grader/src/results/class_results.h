/* The results of a whole class. The class page, the sheets and the gradebooks are all written from it. */
#ifndef HEAPGRADE_RESULTS_CLASS_RESULTS_H
#define HEAPGRADE_RESULTS_CLASS_RESULTS_H

#include "assignment/assignment.h"
#include "results/summary.h"

typedef enum {
    ROW_GRADED,
    ROW_UNFINISHED, /* something was handed in, and its grading has not ended */
    ROW_WAITING,    /* it could not be read, and no person has marked it yet */
    ROW_ERROR,
    ROW_MISSING,
    ROW_UNKNOWN /* a submission that belongs to nobody on the roster */
} RowStatus;
extern const char *const row_words[];

typedef struct {
    char *key;
    char *id;
    char *name; /* or NULL */
    RowStatus status;
    Summary *summary; /* what counts for them; NULL if no submission is known to be theirs and they have no marks */
    char *doubt;      /* why a missing student may have handed something in after all, or NULL */
} StudentRow;
DECLARE_RECORD(StudentRow, student_row_type)

typedef struct {
    const Assignment *assignment;
    double max_score;
    GPtrArray *students;  /* StudentRow */
    GPtrArray *summaries; /* Summary: those that count for somebody, each once */
    GPtrArray *notices;   /* Notice */
    /* A submission that has not been read may be anybody's, so nobody can be called missing. */
    bool has_unread_work;
} ClassResults;

ClassResults *class_results_new(const Assignment *assignment, double max_score);
void class_results_free(ClassResults *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ClassResults, class_results_free)

/* Each adds a student's row, whose status follows from the member and the summary. */
void class_results_add(ClassResults *results, const TeamMember *member, Summary *summary);
void class_results_add_missing(ClassResults *results, const TeamMember *member, Summary *marks_alone,
                               const char *doubt);

#endif
