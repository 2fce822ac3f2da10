/* Writes the files of a commit to a folder, with those of its submodules and those that Git LFS keeps. */
#ifndef HEAPGRADE_INTAKE_CHECKOUT_H
#define HEAPGRADE_INTAKE_CHECKOUT_H

#include "intake/git.h"
#include "intake/intake.h"

/* `work_tree` is where submodules are looked for. What the clone lacks is noted in the submission. A fault of the
 * machine is left in `git`. Returns the paths of the submodules. */
GPtrArray *checkout_write(Git *git, const Limits *limits, const char *work_tree, const char *folder,
                          Submission *submission);

#endif
