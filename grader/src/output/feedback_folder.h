/* The files that one student gets: the report, and a reproducer for each failure. */
#ifndef HEAPGRADE_OUTPUT_FEEDBACK_FOLDER_H
#define HEAPGRADE_OUTPUT_FEEDBACK_FOLDER_H

#include "results/result.h"

/* Writes report.txt and the reproducers. */
bool feedback_write(const Result *result, const char *folder, GError **error);
bool feedback_write_page(const Result *result, const char *folder, GError **error);

#endif
