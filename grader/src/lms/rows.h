/* Splits a text into rows of cells, within limits. Which of them is the header is for table.h to say. */
#ifndef HEAPGRADE_LMS_ROWS_H
#define HEAPGRADE_LMS_ROWS_H

#include "assignment/saved_file.h"

typedef struct {
    guint line;
    GPtrArray *cells; /* trimmed, and without the marks by which a spreadsheet keeps a cell as text */
    GPtrArray *saved; /* as the file has them; the same array as `cells` if none differs */
} Row;

/* The first `count` rows near the top of the file that are not empty. `texts` owns their cells. */
GPtrArray *rows_read_top(const SavedFile *file, char delimiter, guint count, GStringChunk *texts);
/* All that are not empty. A file past a limit is an error, and so is a stray quotation mark from `first_line` on. */
GPtrArray *rows_read(const SavedFile *file, char delimiter, guint first_line, GStringChunk *texts, GError **error);

/* "" where the row is short, or the column is -1. */
const char *row_cell(const Row *row, int column);
const char *row_saved_cell(const Row *row, int column);
/* How many cells there are up to the last that is not empty. */
guint row_width(const Row *row);
/* The column of the first of `headings` (squashed, and separated by spaces) that the row has, or -1. */
int row_find(const Row *row, const char *headings);

#endif
