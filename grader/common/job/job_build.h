/* A compiler reports the machine's faults as it does the student's. This tells them apart. */
#ifndef HEAPGRADE_COMMON_JOB_JOB_BUILD_H
#define HEAPGRADE_COMMON_JOB_JOB_BUILD_H

#include "common/job/job_terms.h"

/* How many processes the kernel has killed for lack of memory since it started. */
uint64_t machine_memory_kills(void);
/* Fails if the machine spoilt the build. Otherwise makes the outcome the same on every run. */
bool job_review_build(const JobTerms *terms, uint64_t kills_before, JobOutcome *outcome, GError **error);

#endif
