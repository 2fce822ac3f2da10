/* The fixed scripts of each rule. Each uses as little else as it can, so that it is judged whatever else is broken. */
#ifndef HEAPGRADE_HEAP_SCENARIOS_H
#define HEAPGRADE_HEAP_SCENARIOS_H

#include "heap/scene.h"

/* Each adds the rule's scripts to the scene, if the rule is one of its own. */
void scenarios_of_policy(Scene *scene, HeapRule rule);
void scenarios_of_calls(Scene *scene, HeapRule rule);

#endif
