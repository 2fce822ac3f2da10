#include "common/text.h"

#include "common/code_page.h"

#include <stdbool.h>

char *text_from_bytes(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    if (size == 0 || g_utf8_validate_len(data, size, NULL))
        return g_strndup(size > 0 ? data : "", size);
    /* A faulty program prints stray memory, which must not be dressed up as words. */
    CodePage page = code_page_may_be_words(data, size) ? code_page_guess(data, size, NULL) : (CodePage){0};
    return page.is_believable ? code_page_read_text(data, size, page.name) : g_utf8_make_valid(data, (gssize)size);
}

char *text_from_saved_file(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    bool is_utf16 = size >= 2 && (memcmp(data, "\xFF\xFE", 2) == 0 || memcmp(data, "\xFE\xFF", 2) == 0);
    g_autofree char *text = is_utf16 ? g_convert(data, (gssize)size, "UTF-8", "UTF-16", NULL, NULL, NULL) : NULL;
    if (text == NULL)
        text = text_from_bytes(bytes);
    GString *clean = g_string_new(NULL);
    for (const char *at = text + (g_str_has_prefix(text, "\xEF\xBB\xBF") ? 3 : 0); *at != '\0'; at++) {
        if (at[0] != '\r' || at[1] != '\n')
            g_string_append_c(clean, *at == '\r' ? '\n' : *at);
    }
    return g_string_free(clean, FALSE);
}

static bool reorders_text(gunichar character)
{
    return (character >= 0x202A && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069);
}

char *text_printable(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    GString *shown = g_string_new(NULL);
    for (const char *at = valid; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (reorders_text(character))
            g_string_append_printf(shown, "\\u%04x", character);
        else if (g_unichar_iscntrl(character) && character != '\n' && character != '\t')
            g_string_append_printf(shown, "\\x%02x", character);
        else
            g_string_append_unichar(shown, character);
    }
    return g_string_free(shown, FALSE);
}

char *text_excerpt(const char *text, guint lines, guint columns)
{
    GString *excerpt = g_string_new(NULL);
    for (guint line = 0; *text != '\0'; line++) {
        if (line > 0)
            g_string_append_c(excerpt, '\n');
        if (line == lines) {
            g_string_append(excerpt, "[...]");
            break;
        }
        size_t length = strcspn(text, "\n");
        g_autofree char *valid = g_utf8_make_valid(text, (gssize)MIN(length, (size_t)4 * (columns + 1)));
        if (g_utf8_strlen(valid, -1) > columns) {
            *g_utf8_offset_to_pointer(valid, columns) = '\0';
            g_string_append_printf(excerpt, "%s [...]", valid);
        } else {
            g_string_append(excerpt, valid);
        }
        text += length + (text[length] == '\n');
    }
    return g_string_free(excerpt, FALSE);
}

static char *blank(char *from, const char *to)
{
    for (; from < to; from++) {
        if (*from != '\n')
            *from = ' ';
    }
    return from;
}

/* The first of `stops` that no backslash protects. */
static char *find_unescaped(char *at, const char *stops)
{
    for (; *at != '\0' && strchr(stops, *at) == NULL; at++) {
        if (at[0] == '\\' && at[1] != '\0')
            at++;
    }
    return at;
}

static bool follows_include(const char *text, const char *quote)
{
    while (quote > text && (quote[-1] == ' ' || quote[-1] == '\t'))
        quote--;
    size_t length = strlen("include");
    return (size_t)(quote - text) >= length && strncmp(quote - length, "include", length) == 0;
}

char *text_without_comments(const char *source)
{
    char *text = g_strdup(source);
    for (char *at = text; *at != '\0';) {
        if (at[0] == '/' && at[1] == '/') {
            at = blank(at, find_unescaped(at, "\n"));
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = strstr(at + 2, "*/");
            at = blank(at, end != NULL ? end + 2 : at + strlen(at));
        } else if (*at == '"' || *at == '\'') {
            char *end = find_unescaped(at + 1, *at == '"' ? "\"\n" : "'\n");
            at = follows_include(text, at) ? end : blank(at + 1, end);
            at += *at != '\0';
        } else {
            at++;
        }
    }
    return text;
}
