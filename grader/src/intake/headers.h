/* Pastes a student's own extra headers into the files that include them, so that each wanted file stands alone
 * and every check of the source sees all of it. */
#ifndef HEAPGRADE_INTAKE_HEADERS_H
#define HEAPGRADE_INTAKE_HEADERS_H

#include "intake/tree.h"

/* The text of `source`, which compilers will know as `name`. Adds each entry that it pasted to `pasted`.
 * Sets `lacking` to a header that it includes but that could not be read. */
char *headers_paste(const Tree *tree, const Entry *source, const char *name, GPtrArray *pasted, const Entry **lacking);

#endif
