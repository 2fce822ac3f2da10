/* What the rest of the probe calls in the scheduler, beside scheduler_run. */
#ifndef HEAPGRADE_PROBE_THREADS_SCHEDULER_H
#define HEAPGRADE_PROBE_THREADS_SCHEDULER_H

/* A double is about to use state that threads share, such as the break. `object` stands for that state, and
 * `caller` is the double's return address. Another thread may run first. */
void scheduler_touch(const void *object, const void *caller);

/* Performs the script on standard input with threads that really run at once, for Helgrind, and exits. */
_Noreturn void scheduler_free_run(const char *module);

#endif
