/* The checks of the kind `heap`, as rules of the kit.
 *
 * Only a described lab links the model, so that its names cannot clash with those of other suites. Elsewhere these
 * functions are NULL. */
#ifndef HEAPGRADE_HEAP_RULES_H
#define HEAPGRADE_HEAP_RULES_H

/* Reads the lab from the plan, if it has one, and registers a rule for each of its checks. */
__attribute__((weak)) void heap_rules_register(void);
/* Runs those that the plan asks for, and reports. */
__attribute__((weak)) void heap_rules_run(void);

#endif
