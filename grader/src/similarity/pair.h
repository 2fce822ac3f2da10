/* Decides whether two submissions are alike enough to list, and says why. */
#ifndef HEAPGRADE_SIMILARITY_PAIR_H
#define HEAPGRADE_SIMILARITY_PAIR_H

#include "similarity/index.h"
#include "similarity/similarity.h"

/* NULL if they are not. */
SimilarPair *pair_judge(const Index *index, const Given *given, const Entry *const sides[2]);
void pair_free(void *data);

#endif
