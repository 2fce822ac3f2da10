/* Writes a table for a spreadsheet or a course system. */
#ifndef HEAPGRADE_LMS_SHEET_H
#define HEAPGRADE_LMS_SHEET_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    GString *text;
    char delimiter;
    bool quotes_all;
    bool row_is_open;
} Sheet;

void sheet_add(Sheet *sheet, const char *cell);
/* For text that a student may have chosen: no spreadsheet takes it for a formula. NULL is an empty cell. */
void sheet_add_inert(Sheet *sheet, const char *cell);
void sheet_add_number(Sheet *sheet, double number);
void sheet_end_row(Sheet *sheet);
/* Might a spreadsheet take the cell for a formula? */
bool cell_is_formula(const char *cell);

#endif
