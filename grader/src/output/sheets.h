/* The CSV files of a class. Each function returns the whole text. */
#ifndef HEAPGRADE_OUTPUT_SHEETS_H
#define HEAPGRADE_OUTPUT_SHEETS_H

#include "results/class_results.h"

char *grades_sheet(const ClassResults *results);
/* A row to fill in for each item that waits for a person. */
char *marks_form(const ClassResults *results);
/* NULL if no check ranks the class. */
char *ranking_sheet(const ClassResults *results);
/* A row for each unknown submission, with its candidates and an empty cell for its student. */
char *identities_form(const ClassResults *results);

#endif
