#include "roster/names.h"

#include "common/files.h"
#include "lms/table.h"

enum {
    FEWEST_DIGITS = 5,
    SHORTEST_PART_OF_A_WORD = 3
};

char *id_key(const char *id)
{
    g_autofree char *trimmed = typed_trim(id);
    g_autofree char *folded = g_utf8_casefold(trimmed, -1);
    const char *start = folded;
    /* Spreadsheets drop the leading zeros of a number, and may add a fraction. */
    char *end = folded + strspn(folded, "0123456789");
    if (end > folded && (*end == '\0' || g_str_equal(end, ".0") || g_str_equal(end, ".00"))) {
        *end = '\0';
        while (start[0] == '0' && start[1] != '\0')
            start++;
    }
    return g_utf8_normalize(start, -1, G_NORMALIZE_ALL_COMPOSE);
}

char *id_shape(const char *id)
{
    g_autofree char *shape = id_key(id);
    guint digits = 0;
    for (char *at = shape; *at != '\0'; at++) {
        digits += g_ascii_isdigit(*at);
        if (g_ascii_isalnum(*at))
            *at = g_ascii_isdigit(*at) ? '9' : 'a';
    }
    return digits >= FEWEST_DIGITS ? g_steal_pointer(&shape) : NULL;
}

GPtrArray *name_words(const char *name)
{
    GPtrArray *words = texts_new();
    g_auto(GStrv) parts = g_strsplit_set(name != NULL ? name : "", " ,_-.()", -1);
    for (char **part = parts; *part != NULL; part++) {
        g_autofree char *word = typed_squash(*part);
        if (*word != '\0')
            g_ptr_array_add(words, g_steal_pointer(&word));
    }
    return words;
}

char *name_key(const char *name)
{
    g_autoptr(GPtrArray) words = name_words(name);
    g_ptr_array_sort(words, compare_strings);
    return texts_join(words, "");
}

bool name_is_spelt_by(const char *name, const char *given)
{
    g_autoptr(GPtrArray) words = name_words(name);
    g_autofree char *letters = typed_squash(given);
    size_t length = strlen(letters);
    /* For each place in `letters`, the most words that spell all before it, plus one; or 0. */
    g_autofree guint *reached = g_new0(guint, length + 1);
    reached[0] = 1;
    for (size_t at = 0; at < length; at++) {
        FOR_EACH (const char, word, words) {
            if (reached[at] > 0 && g_str_has_prefix(letters + at, word))
                reached[at + strlen(word)] = MAX(reached[at + strlen(word)], reached[at] + 1);
        }
    }
    return reached[length] > MIN(words->len, 2);
}

bool name_has_word(const char *name, const char *word)
{
    g_autoptr(GPtrArray) words = name_words(name);
    g_autofree char *squashed = typed_squash(word);
    return texts_have(words, squashed);
}

bool names_share_a_word(const char *name, const char *given)
{
    g_autoptr(GPtrArray) words = name_words(name);
    g_autoptr(GPtrArray) given_words = name_words(given);
    const char *run_together = given_words->len == 1 ? given_words->pdata[0] : "";
    FOR_EACH (const char, word, words) {
        if (texts_have(given_words, word) ||
            (strlen(word) >= SHORTEST_PART_OF_A_WORD && strstr(run_together, word) != NULL))
            return true;
    }
    return false;
}

char *team_key(const char *name)
{
    g_autofree char *folded = id_key(name);
    GString *key = g_string_new(NULL);
    bool follows_gap = false;
    for (const char *at = folded; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        bool is_gap = g_unichar_isspace(character) || strchr("_-.,'", *at) != NULL;
        if (follows_gap && g_ascii_isdigit(*at) && key->len > 0 && g_ascii_isdigit(key->str[key->len - 1]))
            g_string_append_c(key, '-');
        if (!is_gap)
            g_string_append_unichar(key, character);
        follows_gap = is_gap;
    }
    return g_string_free(key, FALSE);
}

char *team_key_in(const char *section, const char *name)
{
    g_autofree char *section_part = team_key(section != NULL ? section : "");
    g_autofree char *name_part = team_key(name);
    return g_strjoin("\n", section_part, name_part, NULL);
}

char *team_number(const char *name)
{
    static const char *const labels[] = {"team", "group", "grp", "pair", "#"};
    g_autofree char *key = team_key(name);
    const char *rest = key;
    for (size_t i = 0; i < G_N_ELEMENTS(labels); i++)
        rest += g_str_has_prefix(rest, labels[i]) ? strlen(labels[i]) : 0;
    rest += (*rest == 'g' || *rest == 't') && g_ascii_isdigit(rest[1]);
    bool is_number = *rest != '\0' && rest[strspn(rest, "0123456789")] == '\0';
    return is_number || (g_ascii_isalpha(*rest) && rest[1] == '\0') ? id_key(rest) : NULL;
}

bool is_placeholder(const char *cell)
{
    static const char *const words[] = {"na",
                                        "nan",
                                        "none",
                                        "nil",
                                        "null",
                                        "no",
                                        "nobody",
                                        "empty",
                                        "blank",
                                        "unknown",
                                        "pending",
                                        "tba",
                                        "tbc",
                                        "tbd",
                                        "solo",
                                        "alone",
                                        "self",
                                        "single",
                                        "individual",
                                        "individually",
                                        "independent",
                                        "workingalone",
                                        "workingsolo",
                                        "unassigned",
                                        "notassigned",
                                        "notyetassigned",
                                        "ungrouped",
                                        "unpaired",
                                        "undecided",
                                        "notapplicable",
                                        "notset",
                                        "noteam",
                                        "noteamyet",
                                        "nogroup",
                                        "nogroups",
                                        "nopartner",
                                        "notinateam",
                                        "notinagroup",
                                        "notamemberofanygroup",
                                        "multiplegroups",
                                        "dropped",
                                        "withdrawn",
                                        NULL};
    g_autofree char *squashed = typed_squash(cell);
    if (*squashed != '\0')
        return g_strv_contains(words, squashed);
    /* Dashes and question marks say nothing, but a team may be named by an emoji. */
    for (const char *at = cell; *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_type(g_utf8_get_char(at)) == G_UNICODE_OTHER_SYMBOL)
            return false;
    }
    return true;
}
