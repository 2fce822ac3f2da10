/* Puts a new examination into the results folder, losing nothing that was there. */
#ifndef HEAPGRADE_PIPELINE_KEEP_H
#define HEAPGRADE_PIPELINE_KEEP_H

#include "pipeline/course.h"

/* `files` is what was graded, or NULL. An exercise that this run left out keeps its earlier findings if its files are
 * the same, and they are added to `examination`. A fault of the machine never replaces an earlier result. */
bool keep_examination(const Course *course, Examination *examination, GHashTable *files, GError **error);

#endif
