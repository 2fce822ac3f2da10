/* Compares the submissions of a graded class. */
#ifndef HEAPGRADE_PIPELINE_SIMILAR_PAIRS_H
#define HEAPGRADE_PIPELINE_SIMILAR_PAIRS_H

#include "pipeline/graded_class.h"
#include "similarity/similarity.h"

typedef struct {
    char **earlier; /* the folders of earlier years, or NULL */
    char *jplag;    /* a new folder to lay the sources out in, in place of a list; or NULL */
} SimilarityRequest;

/* NULL if there is nothing to compare, or the settings say not to. */
Comparison *similar_pairs_of(const GradedClass *graded);
/* Prints the pairs of a results folder. */
bool similar_pairs_list(const char *folder, const CourseOptions *options, const SimilarityRequest *request,
                        GError **error);

#endif
