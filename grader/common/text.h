/* Makes text that came from students safe and short enough to show. */
#ifndef HEAPGRADE_COMMON_TEXT_H
#define HEAPGRADE_COMMON_TEXT_H

#include <glib.h>

/* The bytes as a string: words in a DOS or Windows code page are converted; NUL and other stray bytes are replaced. */
char *text_from_bytes(GBytes *bytes);
/* The same for a file that an editor saved: without a byte-order mark or carriage returns, and from UTF-16 too. */
char *text_from_saved_file(GBytes *bytes);
/* Valid UTF-8 in which each control character but newline and tab is spelt out, as in \x1b. */
char *text_printable(const char *text);
/* At most `lines` lines of at most `columns` characters, with a mark wherever it was cut. */
char *text_excerpt(const char *text, guint lines, guint columns);
/* C or C++ source with comments and the insides of literals blanked, but for the names that it includes;
 * lines stay in place. */
char *text_without_comments(const char *source);

#endif
