/* Owns findings: how they are made, kept and freed. */
#include "walk.h"

#include <string.h>

enum {
    LONGEST_QUOTE = 160
};

Finding *walk_find(Walk *walk, Kind kind, const char *format, ...)
{
    Finding *finding = g_new(Finding, 1);
    *finding = (Finding){.kind = kind, .when = walk->when, .step = walk->index};
    va_list arguments;
    va_start(arguments, format);
    finding->message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(walk->review.findings, finding);
    return finding;
}

static char *quote_line(const char *text)
{
    if (*text == '\0')
        return g_strdup("(nothing more)");
    if (*text == '\n')
        return g_strdup("(an empty line)");
    return g_utf8_make_valid(text, (gssize)MIN(strcspn(text, "\n"), LONGEST_QUOTE));
}

void finding_compare(Finding *finding, const char *expected, const char *actual)
{
    size_t line = 0;
    for (size_t i = 0; expected[i] == actual[i] && expected[i] != '\0'; i++) {
        if (expected[i] == '\n')
            line = i + 1;
    }
    finding->expected = quote_line(expected + line);
    finding->actual = quote_line(actual + line);
}

void review_clear(Review *review)
{
    for (guint i = 0; i < review->findings->len; i++) {
        Finding *finding = review->findings->pdata[i];
        g_free(finding->message);
        g_free(finding->expected);
        g_free(finding->actual);
        g_clear_pointer(&finding->expected_parts, g_array_unref);
        g_clear_pointer(&finding->actual_parts, g_array_unref);
        g_free(finding);
    }
    g_ptr_array_unref(review->findings);
}
