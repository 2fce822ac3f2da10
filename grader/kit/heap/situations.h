/* The situations that a call can meet. The fixed scripts are steered until each has been met. */
#ifndef HEAPGRADE_HEAP_SITUATIONS_H
#define HEAPGRADE_HEAP_SITUATIONS_H

#include "heap/map.h"

enum {
    SITUATION_COUNT = 24
};

typedef uint32_t SituationSet;

/* Those that an operation meets on this map. */
SituationSet situations_met(const Map *map, const HgOp *op);
/* Those that this lab has. */
SituationSet situations_possible(const Layout *layout);
const char *situation_words(int situation);

#endif
