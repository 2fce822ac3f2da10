/* Compares the submissions of a graded class. */
#ifndef HEAPGRADE_PIPELINE_SIMILAR_PAIRS_H
#define HEAPGRADE_PIPELINE_SIMILAR_PAIRS_H

#include "pipeline/graded_class.h"

/* SimilarPair. NULL with no error if there is nothing to compare, or the settings say not to. */
GPtrArray *similar_pairs_of(const GradedClass *graded, GError **error);
/* Prints the pairs of a results folder or, with `jplag`, lays its sources out in that new folder. */
bool similar_pairs_list(const char *folder, const CourseOptions *options, const char *jplag, GError **error);

#endif
