/* Renders results as text. Whatever came from a student stays text: no escape of theirs reaches the terminal. */
#ifndef HEAPGRADE_REPORT_TERMINAL_H
#define HEAPGRADE_REPORT_TERMINAL_H

#include "util/json.h"

typedef struct {
    bool colour;
    bool verbose;     /* list the checks that pass too */
    bool for_marker;  /* show flags */
    bool files_saved; /* the reproducers are in files, so commands can name them */
} TerminalStyle;

/* Is standard output a terminal whose user has not asked for no colour? */
bool terminal_wants_colour(void);

char *terminal_report(const json_t *result, const TerminalStyle *style);
/* One check of an exercise with its evidence. */
char *terminal_check(const char *exercise, const json_t *check, const TerminalStyle *style);

/* The little of a result that the table needs, so that a large class is not kept in memory. */
json_t *terminal_row(const json_t *result);
char *terminal_table(const json_t *rows, const TerminalStyle *style);

char *terminal_audit(const json_t *audit, const TerminalStyle *style);

#endif
