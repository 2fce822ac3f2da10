#include "common/pattern.h"

GRegex *pattern_compile(const char *pattern, GError **error)
{
    return g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, error);
}

static GMatchInfo *first_match(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = pattern_compile(pattern, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_steal_pointer(&match) : NULL;
}

bool pattern_occurs(const char *pattern, const char *text)
{
    return pattern_find(pattern, text) >= 0;
}

gssize pattern_find(const char *pattern, const char *text)
{
    g_autoptr(GMatchInfo) match = first_match(pattern, text);
    int start = -1;
    if (match != NULL)
        g_match_info_fetch_pos(match, 0, &start, NULL);
    return start;
}

char *pattern_capture(const char *pattern, const char *text, int group)
{
    g_autoptr(GMatchInfo) match = first_match(pattern, text);
    return match != NULL ? g_match_info_fetch(match, group) : NULL;
}

char *pattern_replace(const char *pattern, const char *text, const char *replacement)
{
    g_autoptr(GRegex) regex = pattern_compile(pattern, NULL);
    char *replaced = g_regex_replace(regex, text, -1, 0, replacement, 0, NULL);
    return replaced != NULL ? replaced : g_strdup(text);
}
