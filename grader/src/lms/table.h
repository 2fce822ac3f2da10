/* Reads and writes the tables that spreadsheets and course systems exchange. */
#ifndef HEAPGRADE_LMS_TABLE_H
#define HEAPGRADE_LMS_TABLE_H

#include "lms/saved_file.h"

typedef struct {
    guint line;
    GPtrArray *cells; /* trimmed */
    GPtrArray *saved; /* as the file has them */
} Row;

typedef struct {
    const SavedFile *file;
    char delimiter;
    Row *header;
    GPtrArray *rows; /* those below the header that are not empty */
} Table;

/* How many of the row's cells are headings that the caller knows; 0 if it cannot be the header. */
typedef guint (*HeaderScore)(const Row *row);

/* Finds the delimiter and the header. `wanted` completes "no header row with ...". */
Table *table_parse(const SavedFile *file, HeaderScore score, const char *wanted, GError **error);
void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

/* "" where the row is short, or the column is -1. */
const char *row_cell(const Row *row, int column);
/* The column of the first of `headings` (squashed, and separated by spaces) that the row has, or -1. */
int row_find(const Row *row, const char *headings);
/* "FILE:LINE" */
char *table_place(const Table *table, const Row *row);
/* Sets a usage error that starts with the row's place, and returns false. */
bool table_fail(const Table *table, const Row *row, GError **error, const char *format, ...) G_GNUC_PRINTF(4, 5);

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

#endif
