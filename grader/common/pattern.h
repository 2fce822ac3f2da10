/* Regular expressions as assignments write them: PCRE over bytes, with ^ and $ at each line. */
#ifndef HEAPGRADE_COMMON_PATTERN_H
#define HEAPGRADE_COMMON_PATTERN_H

#include <glib.h>
#include <stdbool.h>

GRegex *pattern_compile(const char *pattern, GError **error);
/* The others take patterns that are known to compile. */
bool pattern_occurs(const char *pattern, const char *text);
/* The offset of the first match, or -1. */
gssize pattern_find(const char *pattern, const char *text);
/* The first match's group (0 is all of it), or NULL. */
char *pattern_capture(const char *pattern, const char *text, int group);
/* A copy with every match replaced; \1 stands for the first group. */
char *pattern_replace(const char *pattern, const char *text, const char *replacement);

#endif
