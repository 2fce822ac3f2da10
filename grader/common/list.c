#include "common/list.h"

GPtrArray *texts_new(void)
{
    return g_ptr_array_new_with_free_func(g_free);
}

void texts_add(GPtrArray *texts, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(texts, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

bool texts_have(const GPtrArray *texts, const char *text)
{
    FOR_EACH (const char, candidate, texts) {
        if (g_strcmp0(candidate, text) == 0)
            return true;
    }
    return false;
}

char *texts_join(const GPtrArray *texts, const char *separator)
{
    GString *joined = g_string_new(NULL);
    for (guint i = 0; i < list_length(texts); i++)
        g_string_append(g_string_append(joined, i > 0 ? separator : ""), texts->pdata[i]);
    return g_string_free(joined, FALSE);
}
