/* Writes a graded class into its results folder. */
#ifndef HEAPGRADE_PIPELINE_PUBLISH_H
#define HEAPGRADE_PIPELINE_PUBLISH_H

#include "pipeline/graded_class.h"

/* Brings every saved result up to date, writes the class's files, and says on standard error whose grade changed and
 * what needs a person. */
bool publish_class(const GradedClass *graded, GError **error);

#endif
