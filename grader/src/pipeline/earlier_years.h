/* Reads the submissions of earlier years, to compare this year's with. It changes nothing where they lie. */
#ifndef HEAPGRADE_PIPELINE_EARLIER_YEARS_H
#define HEAPGRADE_PIPELINE_EARLIER_YEARS_H

#include "pipeline/course.h"

/* Adds a Work for each submission in `paths`. Each is a results folder, or anything that `grade` takes. What has to be
 * unpacked goes below `scratch`. */
bool earlier_years_add(const Course *course, char **paths, const char *scratch, GPtrArray *works, GError **error);

#endif
