/* Words and numbers as people type them. */
#ifndef HEAPGRADE_LMS_TYPED_H
#define HEAPGRADE_LMS_TYPED_H

#include <glib.h>
#include <stdbool.h>

/* Without the spaces, visible or not, at either end. */
char *typed_trim(const char *text);
/* Only the letters and digits, in lower case and without accents: for comparing headings and names. */
char *typed_squash(const char *text);
/* Are the two equal, once squashed? */
bool typed_alike(const char *left, const char *right);
/* Reads 1.5, 1,5, 1,000.5 or 1.000,5. */
bool typed_number(const char *text, double *number);
/* Is it one or more of the digits 0 to 9, and nothing else? */
bool typed_is_digits(const char *text);

#endif
