/* Renders results as text. Whatever came from a student stays text: no escape of theirs reaches the terminal. */
#ifndef HEAPGRADE_OUTPUT_TERMINAL_H
#define HEAPGRADE_OUTPUT_TERMINAL_H

#include "results/summary.h"

/* Shown with code that does not build. */
#define REVIEW_NOTE "The course staff are told of this error. If it is a small slip, they may review the mark."

typedef struct {
    bool colour;
    bool verbose;     /* list the checks that pass too */
    bool for_marker;  /* show flags */
    bool is_practice; /* no staff will see this result */
    bool files_saved; /* the reproducers are in files, so commands can name them */
} TerminalStyle;

/* Is standard output a terminal whose user has not asked for no colour? */
bool terminal_wants_colour(void);

char *terminal_report(const Result *result, const TerminalStyle *style);
/* One check of an exercise with its evidence. */
char *terminal_check(const char *exercise, const CheckResult *check, const TerminalStyle *style);
/* The same without its heading, for a system that shows a check's name and status by itself. */
char *check_text(const CheckResult *check);

/* One row for each Summary. */
char *terminal_table(const GPtrArray *summaries, const TerminalStyle *style);

char *terminal_audit(const json_t *audit, const TerminalStyle *style);

#endif
