/* What every allocator must get right. It needs no knowledge of the layout, so a wrong policy never stops it. */
#ifndef HEAPGRADE_HEAP_SAFETY_H
#define HEAPGRADE_HEAP_SAFETY_H

#include "heap/state.h"

/* A block that the current step returned: its bounds, alignment and overlap. */
void safety_judge_block(State *state, int64_t address, int64_t size);
/* The contents of the blocks after the current step. */
void safety_judge_contents(State *state);
/* The current step crashed, hung, or stopped the program though it should not have. */
void safety_judge_ending(State *state, HeapRule rule);

#endif
