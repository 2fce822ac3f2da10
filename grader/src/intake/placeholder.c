#include "intake/placeholder.h"

/* New in each run, so that no student's file can pass for a placeholder. */
static const char *mark(void)
{
    static char *text;
    if (g_once_init_enter(&text))
        g_once_init_leave(&text, g_uuid_string_random());
    return text;
}

GBytes *placeholder_new(const char *cause)
{
    char *text = g_strconcat(mark(), cause, NULL);
    return g_bytes_new_take(text, strlen(text));
}

char *placeholder_cause(GBytes *data)
{
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    gsize length = strlen(mark());
    return size > length && memcmp(bytes, mark(), length) == 0 ? g_strndup(bytes + length, size - length) : NULL;
}
