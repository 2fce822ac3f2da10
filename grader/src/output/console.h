/* What a command prints while it works. */
#ifndef HEAPGRADE_OUTPUT_CONSOLE_H
#define HEAPGRADE_OUTPUT_CONSOLE_H

#include "common/json.h"

/* One line on standard output. */
void console_print_json(const json_t *document);
void console_print_record(const void *record);
/* On standard error: one line that changes on a terminal, else a line now and then. Thread-safe. */
void console_progress(const char *verb, guint done, guint total);

#endif
