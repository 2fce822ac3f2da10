#include "report/check_text.h"

#include "report/terminal.h"

char *check_text(const json_t *check)
{
    if (json_text_is(check, "status", "fail") && json_get_text(check, "title") != NULL) {
        g_autofree char *headed = terminal_check("", check, &(TerminalStyle){0});
        return g_strdup(strchr(headed, '\n') + 1);
    }
    GString *text = g_string_new(json_get_text(check, "message"));
    const json_t *remarks = json_object_get(check, "remarks");
    for (size_t i = 0; i < json_array_size(remarks); i++)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", json_string_value(json_array_get(remarks, i)));
    return g_string_free(text, FALSE);
}
