/* What the terminal's report and table are both drawn with. */
#ifndef HEAPGRADE_OUTPUT_TERMINAL_TEXT_H
#define HEAPGRADE_OUTPUT_TERMINAL_TEXT_H

#include "output/terminal.h"

#define BOLD "1"
#define FAINT "2"
#define RED "1;31"
#define GREEN "32"
#define YELLOW "33"

/* Appends the text with its control characters spelt out. `colour` may be NULL. */
void terminal_add(GString *out, const TerminalStyle *style, const char *colour, const char *format, ...)
    G_GNUC_PRINTF(4, 5);
/* How many columns the text takes. */
int terminal_width(const char *text);

#endif
