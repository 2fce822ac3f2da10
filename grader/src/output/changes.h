/* Says whose grade differs from an earlier run's, and why. */
#ifndef HEAPGRADE_OUTPUT_CHANGES_H
#define HEAPGRADE_OUTPUT_CHANGES_H

#include "results/class_results.h"

/* Both are lists of StudentRow. The text is empty if no grade differs. */
char *changes_text(const GPtrArray *earlier, const GPtrArray *students);

#endif
