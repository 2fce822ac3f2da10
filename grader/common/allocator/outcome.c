#include "common/allocator/outcome.h"

#include "common/pattern.h"

#include <errno.h>
#include <inttypes.h>

#define GRAMMAR "\\A(\\w+)( -?\\d{1,9})?(?: and sets (ENOMEM|EINVAL|-?[1-9]\\d{0,8}))?(?: and prints (.+))?\\z"

static const struct {
    const char *written; /* N stands for a number */
    const char *words;
} kinds[] = {
    [OUTCOME_OPEN] = {"open", "leave the heap sound"},
    [OUTCOME_NULL] = {"null", "return NULL"},
    [OUTCOME_BLOCK] = {"block", "return a block that can be freed"},
    [OUTCOME_IGNORED] = {"ignored", "change nothing"},
    [OUTCOME_RETURNS] = {"returns N", "return"},
    [OUTCOME_ABORT] = {"abort", "call abort"},
    [OUTCOME_EXIT] = {"exit N", "exit with status"},
};

static int64_t error_number(const char *text)
{
    if (text == NULL || text[0] != 'E')
        return text != NULL ? g_ascii_strtoll(text, NULL, 10) : 0;
    return g_str_equal(text, "ENOMEM") ? ENOMEM : EINVAL;
}

static bool is_given(const char *group)
{
    return group != NULL && group[0] != '\0';
}

char *outcome_parse(const char *text, const char *const *allowed, Outcome *outcome)
{
    g_autofree char *word = pattern_capture(GRAMMAR, text, 1);
    g_autofree char *number = pattern_capture(GRAMMAR, text, 2);
    g_autofree char *error = pattern_capture(GRAMMAR, text, 3);
    g_autofree char *prints = pattern_capture(GRAMMAR, text, 4);
    g_autofree char *written = g_strconcat(word != NULL ? word : "", is_given(number) ? " N" : "", NULL);
    for (OutcomeKind kind = 0; kind < G_N_ELEMENTS(kinds); kind++) {
        if (!g_str_equal(kinds[kind].written, written) || !g_strv_contains(allowed, written))
            continue;
        *outcome = (Outcome){kind, is_given(number) ? g_ascii_strtoll(number, NULL, 10) : 0, error_number(error),
                             is_given(prints) ? text + strlen(text) - strlen(prints) : NULL};
        return NULL;
    }
    g_autofree char *known = g_strjoinv(", ", (char **)allowed);
    return g_strdup_printf("'%s' is not one of: %s. You may add 'and sets ENOMEM' (or EINVAL, or a number), and then "
                           "'and prints TEXT'",
                           text, known);
}

char *outcome_words(const Outcome *outcome, const char *error_variable)
{
    GString *words = g_string_new(kinds[outcome->kind].words);
    if (outcome->kind == OUTCOME_RETURNS || outcome->kind == OUTCOME_EXIT)
        g_string_append_printf(words, " %" PRId64, outcome->number);
    if (outcome->error == ENOMEM || outcome->error == EINVAL)
        g_string_append_printf(words, " and set %s to %s", error_variable,
                               outcome->error == ENOMEM ? "ENOMEM" : "EINVAL");
    else if (outcome->error != 0)
        g_string_append_printf(words, " and set %s to %" PRId64, error_variable, outcome->error);
    if (outcome->prints != NULL)
        g_string_append_printf(words, " and print \"%s\"", outcome->prints);
    return g_string_free(words, FALSE);
}
