/* A described lab: an exercise with an `allocator` key, and checks of the kind `heap`. */
#ifndef HEAPGRADE_ASSIGNMENT_DESCRIBED_H
#define HEAPGRADE_ASSIGNMENT_DESCRIBED_H

#include "assignment/assignment.h"

/* The keys below `allocator`. They are filled in before main starts. */
extern YamlKey allocator_keys[];

/* Reads each description, and adds what follows from it: the adapter, the build steps, and the checks' texts. */
bool described_complete(Assignment *assignment, GError **error);
/* What the heap model needs: `allocator`, and `checks` with the id and the rules of each that it judges. */
json_t *described_plan(const Exercise *exercise);
bool exercise_is_described(const Exercise *exercise);
bool assignment_is_described(const Assignment *assignment);

#endif
