#include "checks/reproducer.h"

#include "common/pattern.h"

#define HEADER "^[ \\t]*#[ \\t]*heapgrade[ \\t]+(\\w+)[ \\t]+([\\w-]+)"

char *reproducer_exercise(const char *text)
{
    return pattern_capture(HEADER, text, 1);
}

char *reproducer_check(const char *text)
{
    return pattern_capture(HEADER, text, 2);
}

uint32_t reproducer_word_size(const char *text)
{
    g_autofree char *bits = pattern_capture("^[ \\t]*#[ \\t]*word size (32|64)\\b", text, 1);
    return bits != NULL ? (uint32_t)g_ascii_strtoull(bits, NULL, 10) : 0;
}

void reproducer_add_word_size(Finding *finding, uint32_t word_size)
{
    if (finding->reproducer == NULL || reproducer_word_size(finding->reproducer) != 0)
        return;
    g_autofree char *before = finding->reproducer;
    g_autofree char *lines = g_strdup_printf("\\0\n# word size %u", word_size);
    finding->reproducer = pattern_replace(HEADER ".*", before, lines);
}
