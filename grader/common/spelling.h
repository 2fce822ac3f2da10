/* Measures how unlike real words a text is, so that readings of the same bytes can be compared. */
#ifndef HEAPGRADE_COMMON_SPELLING_H
#define HEAPGRADE_COMMON_SPELLING_H

#include <glib.h>

typedef enum {
    LANGUAGE_WESTERN,
    LANGUAGE_TURKISH,
    LANGUAGE_HEBREW,
    LANGUAGE_SIMPLIFIED_CHINESE,
    LANGUAGE_TRADITIONAL_CHINESE,
    LANGUAGE_JAPANESE
} Language;

/* About the number of bits that the UTF-8 `text` would take as that language: the fewer, the likelier. An ASCII
 * character takes SPELLING_ASCII_BITS. */
guint spelling_bits(const char *text, Language language);

enum {
    SPELLING_ASCII_BITS = 5
};

#endif
