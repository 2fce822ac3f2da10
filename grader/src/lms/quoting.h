/* Tells the quotation marks that wrap a cell from those that a person typed in one. Left to itself, libcsv either
 * refuses the latter or lets them swallow the rows that follow. */
#ifndef HEAPGRADE_LMS_QUOTING_H
#define HEAPGRADE_LMS_QUOTING_H

#include <glib.h>

/* Stands for a quotation mark that is only text. UTF-8 never has this byte. */
#define TYPED_QUOTE "\xFF"

/* The first `length` bytes of `text` as strict CSV with the same lines. `*stray_line` is the first line, from
 * `first_line` on, with a cell whose end cannot be told; or 0. */
char *quoting_made_strict(const char *text, size_t length, char delimiter, guint first_line, guint *stray_line);

#endif
