/* What of a score still waits for a person. */
#ifndef HEAPGRADE_RESULTS_WAITING_H
#define HEAPGRADE_RESULTS_WAITING_H

#include "results/summary.h"

/* The points that a person may yet give. None, once the total has been marked. */
double summary_points_waiting(const Summary *summary);
/* Has nothing been judged yet, as with an archive that could not be read? Then the score of 0 is no grade. */
bool summary_awaits_person(const Summary *summary);
/* The same for one exercise. */
bool exercise_awaits_person(const ExerciseResult *exercise);

#endif
