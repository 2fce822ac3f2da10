/* Splits C or C++ into statements, and hands its comments and strings to words.h. The code need not compile. */
#ifndef HEAPGRADE_SIMILARITY_STATEMENTS_H
#define HEAPGRADE_SIMILARITY_STATEMENTS_H

#include "similarity/source.h"

/* `text` is valid UTF-8, and is that of the source's last file. */
void statements_add(Source *source, const char *text);

#endif
