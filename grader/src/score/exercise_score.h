/* Scores exercises: weights, preconditions, failures that zero more than themselves, and a person's marks. */
#ifndef HEAPGRADE_SCORE_EXERCISE_SCORE_H
#define HEAPGRADE_SCORE_EXERCISE_SCORE_H

#include "results/result.h"
#include "score/policy.h"

/* Fills in the result's exercises, and adds their flags. */
void score_exercises(Result *result, const Assignment *assignment, const Examination *examination,
                     const ScorePolicy *policy);

#endif
