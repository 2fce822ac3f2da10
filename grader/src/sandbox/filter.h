/* The system calls that a server and its jobs may make. The probe's child takes a few more away. */
#ifndef HEAPGRADE_SANDBOX_FILTER_H
#define HEAPGRADE_SANDBOX_FILTER_H

#include "sandbox/sandbox.h"

/* Writes the role's seccomp program to `descriptor`. */
bool filter_write(SandboxRole role, int descriptor, GError **error);

#endif
