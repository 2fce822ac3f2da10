/* Judges where a request went. It finds fault only where every design that the description allows would have done
 * otherwise. Each function looks at the map as it was before the current step. */
#ifndef HEAPGRADE_HEAP_POLICY_H
#define HEAPGRADE_HEAP_POLICY_H

#include "heap/state.h"

void policy_judge_request(State *state, int64_t address);
void policy_judge_resize(State *state, int64_t address);
/* Judges a request that got NULL. Returns false if the heap may truly be full. */
bool policy_judge_refusal(State *state);
bool policy_may_be_full(const State *state);
/* The size of the block before this one, while a script has only allocated. */
void policy_judge_spacing(State *state);
/* What the allocator may keep for itself at the ends of the heap. */
int64_t policy_reserve(const State *state);

#endif
