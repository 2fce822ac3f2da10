/* The system calls that a server and its jobs may make. The probe's child takes a few more away. */
#ifndef HEAPGRADE_SANDBOX_FILTER_H
#define HEAPGRADE_SANDBOX_FILTER_H

#include "common/job/job_terms.h"

/* Writes a server's seccomp program to `descriptor`. */
bool filter_write(const JobTerms *terms, int descriptor, GError **error);

#endif
