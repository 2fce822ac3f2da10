/* The system calls that only the server needs, which each job gives up. */
#ifndef HEAPGRADE_PROBE_JOB_FILTER_H
#define HEAPGRADE_PROBE_JOB_FILTER_H

#include <stdbool.h>

/* Narrows the server's filter for the calling process, the first of its job. */
bool job_filter_load(void);

#endif
