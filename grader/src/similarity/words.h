/* Splits comments, strings and prose into words. Letter case, punctuation and numbers are left out. */
#ifndef HEAPGRADE_SIMILARITY_WORDS_H
#define HEAPGRADE_SIMILARITY_WORDS_H

#include "similarity/source.h"

/* Adds the words from `text + place.start` up to `end`. `place` gives the file and line, whether this is a string, and
 * whether it begins a new comment or message. Returns false if there was no word. */
bool words_add(Source *source, const char *text, const char *end, Unit place);

#endif
