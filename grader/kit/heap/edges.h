/* Judges the calls whose outcome the description states one by one. */
#ifndef HEAPGRADE_HEAP_EDGES_H
#define HEAPGRADE_HEAP_EDGES_H

#include "heap/state.h"

/* Is there a key of `edges` for this rule? */
bool edges_cover(HeapRule rule);
/* Compares what the current step did with that key. If the step stopped the program, the judging is over. */
void edges_judge(State *state, HeapRule rule);
void edges_judge_init(State *state);
void edges_judge_statistics(State *state);
void edges_judge_churn(State *state);

#endif
