/* The placement policies: which free block a request should get. */
#ifndef HEAPGRADE_HEAP_FIT_H
#define HEAPGRADE_HEAP_FIT_H

#include "heap/map.h"
#include "heap/memory.h"

/* A free block that the lab's fit could choose, or NULL if none surely has room. */
const Block *fit_choice(const Map *map, int64_t bytes);
/* A free block that the lab's fit surely prefers to the memory at `address`, or NULL. */
const Block *fit_better(const Map *map, const Memory *memory, int64_t address, int64_t bytes);

#endif
