/* Runs the grader's own trusted programs. Student code and its compiler go through sandbox/ instead. */
#ifndef HEAPGRADE_UTIL_PROCESS_H
#define HEAPGRADE_UTIL_PROCESS_H

#include <glib.h>
#include <stdbool.h>

/* Runs argv in `folder` with `settings` (NAME=VALUE) added to the environment, and stores its standard output.
 * Any of those three may be NULL. Unless it exits with 0, the error holds what it printed. */
bool process_run(const char *const *argv, const char *folder, const char *const *settings, char **output,
                 GError **error);

#endif
