/* Errors say whose fault they are. A student's fault is never an error: it is a finding. */
#ifndef HEAPGRADE_COMMON_ERROR_H
#define HEAPGRADE_COMMON_ERROR_H

#include <glib.h>
#include <stdbool.h>

#define HEAPGRADE_ERROR (g_quark_from_static_string("heapgrade"))

typedef enum {
    ERROR_USAGE,  /* a wrong flag, path, setting or assignment */
    ERROR_MACHINE /* a missing tool, a full disk, a fault of the grader */
} ErrorCode;

/* Each sets `error` and returns false. */
bool fail_usage(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool fail_machine(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* As fail_machine, followed by the text of errno. */
bool fail_errno(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);

#endif
