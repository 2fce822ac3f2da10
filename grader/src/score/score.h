/* Owns points and policy: turns an examination into a result. It runs nothing, so a new policy applies at once. */
#ifndef HEAPGRADE_SCORE_SCORE_H
#define HEAPGRADE_SCORE_SCORE_H

#include "results/result.h"
#include "score/policy.h"

/* The result has every check of the assignment. One that has no finding is unfinished. */
Result *score_result(const Assignment *assignment, const Examination *examination, const ScorePolicy *policy);

#endif
