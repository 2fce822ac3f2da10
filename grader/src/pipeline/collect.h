/* Finds the submissions in what the instructor points at: downloads, repositories or plain files. */
#ifndef HEAPGRADE_PIPELINE_COLLECT_H
#define HEAPGRADE_PIPELINE_COLLECT_H

#include "intake/intake.h"
#include "pipeline/course.h"

/* Adds the submissions that `paths` hold, under distinct names. Downloads are unpacked below `scratch`. */
bool course_collect(const Course *course, char **paths, const char *scratch, GPtrArray *submissions, GError **error);

#endif
