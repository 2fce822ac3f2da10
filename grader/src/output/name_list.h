/* A list of students under a heading, as the commands that write for a course system print it. */
#ifndef HEAPGRADE_OUTPUT_NAME_LIST_H
#define HEAPGRADE_OUTPUT_NAME_LIST_H

#include <glib.h>

/* Prints "HEADING (COUNT):" and every line, made safe for a terminal. Prints nothing if there are no lines. */
void name_list_print(const char *heading, const GPtrArray *lines);

#endif
