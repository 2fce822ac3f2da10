/* A placeholder is written where a file could not be taken out of a class's archive or a repository. It carries the
 * cause to whoever reads that submission later. */
#ifndef HEAPGRADE_INTAKE_PLACEHOLDER_H
#define HEAPGRADE_INTAKE_PLACEHOLDER_H

#include <glib.h>
#include <stdbool.h>

/* A placeholder of this name stands for any number of files. */
#define PLACEHOLDER_FOR_THE_REST "(files left out)"

/* `cause` follows the file's name, as in "is damaged". */
GBytes *placeholder_new(const char *cause);
/* NULL if it is a real file. */
char *placeholder_cause(GBytes *data);

#endif
