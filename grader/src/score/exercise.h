/* Scores exercises: weights, preconditions, failures that zero more than themselves, and a person's marks. */
#ifndef HEAPGRADE_SCORE_EXERCISE_H
#define HEAPGRADE_SCORE_EXERCISE_H

#include "score/score.h"

/* "EXERCISE/CHECK" */
char *score_item(const Exercise *exercise, const Check *check);
double check_maximum(const Exercise *exercise, const Check *check, const json_t *weights);
/* A result's exercises. What is for a person alone goes to `flags`. */
json_t *score_exercises(const Assignment *assignment, const json_t *findings, const ScoreTerms *terms, json_t *flags);

#endif
