/* The checks of the kind `heap`, as rules of the kit. */
#ifndef HEAPGRADE_HEAP_RULES_H
#define HEAPGRADE_HEAP_RULES_H

/* Reads the lab from the plan, if it has one, and registers a rule for each of its checks. */
void heap_rules_register(void);
/* Runs those that the plan asks for, and reports. */
void heap_rules_run(void);

#endif
