/* Reads the tables that spreadsheets and course systems exchange. A table that could be misread is refused. */
#ifndef HEAPGRADE_LMS_TABLE_H
#define HEAPGRADE_LMS_TABLE_H

#include "lms/rows.h"
#include "lms/sheet.h"
#include "lms/typed.h"

typedef struct {
    const SavedFile *file;
    char delimiter;
    const Row *header;
    GPtrArray *above; /* Row: what stands above the header, such as a title */
    GPtrArray *rows;  /* Row: those below it, without empty ones and repeats of the header */
    GPtrArray *all;   /* owns the rows */
    GStringChunk *texts;
} Table;

/* How many of the row's cells are headings that the caller knows; 0 if it cannot be the header. */
typedef guint (*HeaderScore)(const Row *row);

/* Finds the delimiter and the header. `wanted` completes "no header row with ...". */
Table *table_parse(const SavedFile *file, HeaderScore score, const char *wanted, GError **error);
void table_free(Table *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Table, table_free)

/* Fails if another column has the heading of this one. */
bool table_check_single(const Table *table, int column, GError **error);
/* Prints a note, once in a run, if a filled cell has no heading, or a whole row stands above the header. */
void table_note_unread(const Table *table);

/* "FILE:LINE" */
char *table_place(const Table *table, const Row *row);
/* Sets a usage error that starts with the row's place, and returns false. */
bool table_fail(const Table *table, const Row *row, GError **error, const char *format, ...) G_GNUC_PRINTF(4, 5);

#endif
