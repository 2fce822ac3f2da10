/* Tells what a file is from its bytes, and turns text of any encoding into what compilers read. */
#ifndef HEAPGRADE_INTAKE_CONTENT_H
#define HEAPGRADE_INTAKE_CONTENT_H

#include <glib.h>
#include <stdbool.h>

enum {
    CONTENT_HEAD = 1024 /* this many of its first bytes tell what a file is */
};

typedef enum {
    PACKING_NONE,
    PACKING_ZIP,
    PACKING_TAR,
    PACKING_7Z,
    PACKING_RAR4,
    PACKING_RAR5,
    PACKING_GZIP,
    PACKING_COMPRESSED, /* by bzip2, xz, zstd or compress */
    PACKING_OTHER       /* known, but not read */
} Packing;

Packing content_packing(GBytes *data);
/* What the file is if it is not plain text, such as "an executable"; else NULL. */
const char *content_describe(GBytes *data);
bool content_is_archive(GBytes *data);
bool content_is_zip(GBytes *data);
bool content_is_pdf(GBytes *data);
bool content_is_executable(GBytes *data);
/* What git holds in place of a file that Git LFS keeps. */
bool content_is_lfs_pointer(GBytes *data);
/* UTF-16 or UTF-32, which compilers do not read. */
bool content_is_wide(GBytes *data);
/* As UTF-8 with LF line ends, a final newline, and no byte-order mark or NUL. */
char *content_to_text(GBytes *data);
/* The likeliest code page of the lines that are not UTF-8. */
const char *content_code_page(const char *bytes, gsize size);

#endif
