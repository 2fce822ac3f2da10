#include "similarity/words.h"

enum {
    MOST_WORDS = 40000,
    /* Chinese and Japanese put no spaces between words. */
    WIDE_LETTERS_IN_A_WORD = 2
};

/* Returns the end of the word at `at`, which is `at` if there is none. */
static const char *read_word(const char *at, const char *end, guint32 *spelling)
{
    guint64 hash = 0;
    for (guint wide = 0; at < end && wide < WIDE_LETTERS_IN_A_WORD; at = g_utf8_next_char(at)) {
        gunichar letter = (guchar)*at;
        if (letter < 0x80) {
            letter |= 'a' - 'A';
            if (!g_ascii_isalpha(*at))
                break;
        } else {
            letter = g_unichar_tolower(g_utf8_get_char(at));
            if (!g_unichar_isalpha(letter) && !g_unichar_ismark(letter))
                break;
            wide += g_unichar_iswide(letter) != FALSE;
        }
        hash = hash_more(hash, letter);
    }
    *spelling = (guint32)hash;
    return at;
}

/* In a string, \n and %zu are not words. */
static const char *after_separator(const char *at, bool is_quoted)
{
    if (is_quoted && at[0] == '\\' && g_ascii_isalpha(at[1]))
        return at + 2;
    if (!is_quoted || at[0] != '%')
        return g_utf8_next_char(at);
    at += 1 + strspn(at + 1, "0123456789.*#+-hlzjt");
    return at + (g_ascii_isalpha(*at) != FALSE);
}

bool words_add(Source *source, const char *text, const char *end, Unit place)
{
    GArray *words = source->units[KIND_WORDS];
    guint before = words->len;
    for (const char *at = text + place.start; at < end;) {
        const char *after = read_word(at, end, &place.spelling);
        if (after == at) {
            place.line += *at == '\n';
            at = after_separator(at, place.is_quoted);
            continue;
        }
        if (words->len == MOST_WORDS) {
            source->is_cut = true;
            break;
        }
        place.shape = place.spelling;
        place.start = (guint32)(at - text);
        place.size = (guint16)MIN(after - at, G_MAXUINT16);
        g_array_append_val(words, place);
        place.is_first = false;
        at = after;
    }
    return words->len > before;
}
