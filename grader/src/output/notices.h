/* What the course staff are told at the end of a run. */
#ifndef HEAPGRADE_OUTPUT_NOTICES_H
#define HEAPGRADE_OUTPUT_NOTICES_H

#include "results/class_results.h"

/* `marks_form` is the path of the file in which to give the marks that are awaited. */
char *notices_text(const ClassResults *results, const char *marks_form);

#endif
