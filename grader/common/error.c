#include "common/error.h"

#include <errno.h>

bool fail_usage(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(HEAPGRADE_ERROR, ERROR_USAGE, format, arguments));
    va_end(arguments);
    return false;
}

bool fail_machine(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(HEAPGRADE_ERROR, ERROR_MACHINE, format, arguments));
    va_end(arguments);
    return false;
}

bool fail_errno(GError **error, const char *format, ...)
{
    const char *cause = g_strerror(errno);
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *action = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return fail_machine(error, "%s: %s", action, cause);
}
