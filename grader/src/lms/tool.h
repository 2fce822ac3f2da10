/* Runs a trusted program, such as git or sim_c, on data that students shaped. */
#ifndef HEAPGRADE_LMS_TOOL_H
#define HEAPGRADE_LMS_TOOL_H

#include <glib.h>

typedef struct {
    const char *const *argv;
    const char *folder;             /* or NULL */
    const char *const *environment; /* NAME=VALUE, in place of ours but for PATH; may be NULL */
    guint cpu_seconds;
    guint file_mb; /* the largest file that it may write */
} Tool;

/* Returns its standard output, or NULL unless it exits with 0. `*ending_signal`, if asked for, is what
 * killed it, or 0. */
char *tool_run(const Tool *tool, int *ending_signal, GError **error);

#endif
