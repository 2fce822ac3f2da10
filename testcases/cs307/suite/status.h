/* Judges the line that tells a call's outcome. The handout fixes what it says, and not its wording. */
#ifndef CS307_STATUS_H
#define CS307_STATUS_H

#include "printout.h"

/* The line of a myMalloc or myFree that best reads as its success, or as its failure; NULL if none does. */
const char *status_find_success(const Printout *printout, const HgOp *op);
const char *status_find_failure(const Style *style, const Printout *printout, const HgOp *op);

typedef struct {
    const char *problem; /* completes "myFree(0, 0) ..."; NULL if the status is right */
    const char *line;    /* the status line, right or wrong; may be NULL */
} Status;

Status status_judge(const Style *style, const Printout *printout, const HgOp *op, bool success);
/* The line in the samples, or NULL for a failed myFree, which they never show. */
char *status_in_samples(const HgOp *op, bool success);

#endif
