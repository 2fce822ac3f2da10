/* Reads what /proc says of processes. */
#ifndef HEAPGRADE_COMMON_JOB_JOB_PROCESSES_H
#define HEAPGRADE_COMMON_JOB_JOB_PROCESSES_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

typedef struct {
    uint64_t cpu_ms;
    uint64_t memory_kb;
    uint64_t tasks;
    bool runnable; /* some thread is running, or waits only for a core */
    bool stalled;  /* some thread waits for the machine: its disk, or a lock in the kernel */
} GroupSample;

GroupSample process_group_sample(pid_t group);
/* The ids of this process's children. */
GArray *process_children(void);

#endif
