/* The one way to start a trusted program, such as git or a suite. Student code and its compiler go through sandbox/. */
#ifndef HEAPGRADE_COMMON_PROCESS_H
#define HEAPGRADE_COMMON_PROCESS_H

#include <glib.h>
#include <stdbool.h>

/* Only `argv` is needed. */
typedef struct {
    const char *const *argv;
    const char *folder;
    const char *const *environment; /* NAME=VALUE to set, or NAME to remove; added to our own */
    /* For a program that reads what students made: it gets these limits, and only PATH of our environment. */
    guint cpu_seconds;
    guint file_mb; /* the largest file that it may write */
    GBytes *input; /* its standard input, as a file */

    /* Where to store what it printed, in place of `output`, even if it fails. It counts as a file for `file_mb`. */
    GBytes **bytes;
    /* Where to store, if it fails, whether it refused its input or reached a limit. If not, the machine is at fault. */
    bool *input_is_at_fault;
    char **output;      /* where to store what it printed, if it succeeds */
    int *ending_signal; /* where to store the signal that ended it, or 0 */
} Process;

/* Waits for it. Unless it exits with 0, the error holds what it printed. */
bool process_run(const Process *process, GError **error);

#endif
