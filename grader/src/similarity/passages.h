/* Turns the runs that two submissions share into the lines that a person reads. */
#ifndef HEAPGRADE_SIMILARITY_PASSAGES_H
#define HEAPGRADE_SIMILARITY_PASSAGES_H

#include "similarity/runs.h"
#include "similarity/similarity.h"

/* Passage: those of the code, then those of comments and strings that lie elsewhere. */
GPtrArray *passages_of(const Entry *const sides[2], const GPtrArray *code_runs, const GPtrArray *word_runs);

#endif
