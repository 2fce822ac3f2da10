/* Follows a job from outside the sandbox, and has it stopped at the first limit that it passes. */
#ifndef HEAPGRADE_COMMON_JOB_JOB_WATCH_H
#define HEAPGRADE_COMMON_JOB_JOB_WATCH_H

#include "common/job/job_terms.h"

typedef struct {
    const JobTerms *terms;
    JobUsage allowed;
    int server; /* the connection, on which the request has been sent */
    int output;
    int errors;

    /* Filled in by job_watch. */
    JobUsage used;
    uint64_t stalled_ms;
    JobEnding ending;
    int code;
    int exec_errno; /* why the program could not be executed, or 0 */
} JobWatch;

/* Returns once every process of the job is gone. */
bool job_watch(JobWatch *watch, GError **error);

#endif
