#include "lms/typed.h"

enum {
    LONGEST_NUMBER = 200 /* bytes */
};

static bool is_blank(const char *at)
{
    gunichar character = g_utf8_get_char(at);
    return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

char *typed_trim(const char *text)
{
    const char *end = text + strlen(text);
    while (text < end && is_blank(text))
        text = g_utf8_next_char(text);
    while (end > text && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return g_strndup(text, (gsize)(end - text));
}

/* In lower case, with each accent as a character of its own. */
static char *decomposed(const char *text)
{
    if (g_str_is_ascii(text))
        return g_ascii_strdown(text, -1);
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *folded = g_utf8_casefold(valid, -1);
    return g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
}

char *typed_squash(const char *text)
{
    char *squashed = decomposed(text);
    char *kept = squashed;
    for (const char *at = squashed; *at != '\0';) {
        gunichar character = g_utf8_get_char(at);
        at = g_utf8_next_char(at);
        if (g_unichar_isalnum(character))
            kept += g_unichar_to_utf8(character, kept);
    }
    *kept = '\0';
    return squashed;
}

bool typed_alike(const char *left, const char *right)
{
    g_autofree char *first = typed_squash(left);
    g_autofree char *second = typed_squash(right);
    return g_str_equal(first, second);
}

/* Only a number with both marks says which of them groups the thousands. */
static void remove_grouping(GString *number)
{
    if (strchr(number->str, ',') == NULL || strchr(number->str, '.') == NULL)
        return;
    if (g_regex_match_simple("^[-+]?\\d{1,3}((,\\d{3})+\\.|(\\.\\d{3})+,)\\d+$", number->str, G_REGEX_RAW, 0))
        g_string_replace(number, strchr(number->str, ',') < strchr(number->str, '.') ? "," : ".", "", 0);
}

bool typed_number(const char *text, double *number)
{
    if (strlen(text) > LONGEST_NUMBER)
        return false;
    g_autofree char *narrow = decomposed(text);
    g_autoptr(GString) plain = g_string_new(narrow);
    g_string_replace(plain, "\u2212", "-", 1);
    g_string_replace(plain, "\u2013", "-", 1);
    remove_grouping(plain);
    g_string_replace(plain, ",", ".", 1);
    if (!g_regex_match_simple("^[-+]?(\\d{1,9}(\\.\\d*)?|\\.\\d+)(e[-+]?0?\\d)?$", plain->str, G_REGEX_RAW, 0))
        return false;
    *number = g_ascii_strtod(plain->str, NULL);
    return true;
}

bool typed_is_digits(const char *text)
{
    return *text != '\0' && text[strspn(text, "0123456789")] == '\0';
}
