/* Tells what a file is from its bytes, and turns text of any encoding into what compilers read. */
#ifndef HEAPGRADE_INTAKE_CONTENT_H
#define HEAPGRADE_INTAKE_CONTENT_H

#include <glib.h>
#include <stdbool.h>

enum {
    CONTENT_HEAD = 1024 /* this many of its first bytes tell what a file is */
};

/* What the file is if it is not plain text, such as "an executable"; else NULL. */
const char *content_describe(GBytes *data);
bool content_is_archive(GBytes *data);
bool content_is_zip(GBytes *data);
bool content_is_pdf(GBytes *data);
bool content_is_executable(GBytes *data);
/* UTF-16 or UTF-32, which compilers do not read. */
bool content_is_wide(GBytes *data);
/* As UTF-8 with LF line ends, a final newline, and no byte-order mark or NUL. */
char *content_to_text(GBytes *data);
/* Bytes of an unknown code page as UTF-8. */
char *legacy_to_utf8(const char *bytes, gsize size);

#endif
