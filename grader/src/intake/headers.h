/* Pastes a student's own extra headers into the files that include them, so that each wanted file stands alone
 * and every check of the source sees all of it. */
#ifndef HEAPGRADE_INTAKE_HEADERS_H
#define HEAPGRADE_INTAKE_HEADERS_H

#include "assignment/package_rules.h"
#include "intake/tree.h"

/* The text of `source`, which compilers will know as `name`. Adds each entry that it pasted to `pasted`. */
char *headers_paste(const PackageRules *rules, const Tree *tree, const Entry *source, const char *name,
                    GPtrArray *pasted);

#endif
