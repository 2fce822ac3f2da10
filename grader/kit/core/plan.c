/* Owns the conversation with the grader: a plan comes in, and lines of JSON go back. */
#include "core/internal.h"

#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

const json_t *plan_get(void)
{
    static json_t *plan;
    const char *path = g_getenv("HEAPGRADE_PLAN");
    if (plan == NULL && path != NULL) {
        g_autoptr(GError) error = NULL;
        plan = json_read_file(path, &error);
        if (plan == NULL)
            kit_die("cannot read the plan: %s", error->message);
    }
    return plan;
}

const json_t *plan_check(const char *id)
{
    return json_find(json_object_get(plan_get(), "checks"), "id", id);
}

int hg_word_size(void)
{
    return json_integer_value(json_object_get(plan_get(), "word_size")) == 32 ? 32 : 64;
}

int64_t hg_break_span(void)
{
    return (int64_t)(hg_word_size() == 32 ? HG_BREAK_SPAN_32 : HG_BREAK_SPAN);
}

bool plan_lists(const char *key, const char *text)
{
    size_t index = 0;
    const json_t *name = NULL;
    json_array_foreach (json_object_get(plan_get(), key), index, name) {
        if (g_strcmp0(json_string_value(name), text) == 0)
            return true;
    }
    return false;
}

void plan_reply(json_t *message)
{
    g_autofree char *text = json_to_text(message, false);
    g_autofree char *line = g_strconcat(text, "\n", NULL);
    json_decref(message);
    /* By name, because Criterion's workers inherit no descriptor. */
    int descriptor = open(json_get_text(plan_get(), "replies"), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
    if (descriptor < 0 || write(descriptor, line, strlen(line)) != (ssize_t)strlen(line))
        kit_die("cannot write the findings: %m");
    close(descriptor);
}

_Noreturn void kit_die(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    _exit(2);
}
