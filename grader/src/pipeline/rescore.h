/* What the commands that work on an existing results folder share. */
#ifndef HEAPGRADE_PIPELINE_RESCORE_H
#define HEAPGRADE_PIPELINE_RESCORE_H

#include "pipeline/graded_class.h"

/* The command's own work on the class, which may still refuse. */
typedef bool ClassWork(const GradedClass *graded, void *data, GError **error);

/* Scores the folder again under today's files, so that nothing stale leaves it. Then it does `work`, which may be NULL,
 * and only if that succeeds does it change the folder. A mark or an extension that means nobody is an error. */
bool rescore_folder(const char *folder, const CourseOptions *options, ClassWork *work, void *data, GError **error);

#endif
