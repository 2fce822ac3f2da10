#include "output/terminal_text.h"

#include "common/text.h"

#include <unistd.h>

bool terminal_wants_colour(void)
{
    const char *refusal = g_getenv("NO_COLOR");
    return isatty(STDOUT_FILENO) && (refusal == NULL || refusal[0] == '\0') && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

void terminal_add(GString *out, const TerminalStyle *style, const char *colour, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *safe = text_printable(text);
    if (style->colour && colour != NULL)
        g_string_append_printf(out, "\033[%sm%s\033[0m", colour, safe);
    else
        g_string_append(out, safe);
}

int terminal_width(const char *text)
{
    g_autofree char *safe = text_printable(text);
    int width = 0;
    for (const char *at = safe; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        width += g_unichar_iszerowidth(character) ? 0 : g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}
