/* Notices that a thread waits in a loop: it repeats the same points, and nothing that they touch has changed.
 * This only decides who runs next, so a wrong guess never fails a student. */
#ifndef HEAPGRADE_PROBE_THREADS_SPINNING_H
#define HEAPGRADE_PROBE_THREADS_SPINNING_H

#include "probe/threads/points.h"

enum {
    SPIN_HISTORY = 32
};

/* A thread's latest points, in a ring. */
typedef struct {
    uint64_t signature[SPIN_HISTORY];
    uintptr_t address[SPIN_HISTORY];
    size_t count;
    bool spinning;
} SpinWatch;

void spin_observe(SpinWatch *watch, const Point *point, uint64_t call_chain);
void spin_forget(SpinWatch *watch);
/* Another thread has changed this memory. */
void spin_disturb(SpinWatch *watch, uintptr_t address, size_t size);

#endif
