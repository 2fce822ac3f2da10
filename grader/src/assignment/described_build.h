/* Writes a described lab's adapter and build steps. */
#ifndef HEAPGRADE_ASSIGNMENT_DESCRIBED_BUILD_H
#define HEAPGRADE_ASSIGNMENT_DESCRIBED_BUILD_H

#include "assignment/assignment.h"

/* Adds a `prepare` command that makes $TOOLS/heap-EXERCISE.o, and build steps unless the exercise has its own. */
void described_add_build(Assignment *assignment, Exercise *exercise);

#endif
