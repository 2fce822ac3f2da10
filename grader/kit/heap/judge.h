/* Walks a trace, and has each step judged. */
#ifndef HEAPGRADE_HEAP_JUDGE_H
#define HEAPGRADE_HEAP_JUDGE_H

#include "heap/state.h"

/* Returns the state after the last step that could be judged. It points into its arguments. */
State *judge_trace(const HgScript *script, const HgTrace *trace, const Layout *layout, const Known *known);

#endif
