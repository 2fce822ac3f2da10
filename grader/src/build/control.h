/* Controls: before a failure is charged to a student, the machine must show that right code would have passed. */
#ifndef HEAPGRADE_BUILD_CONTROL_H
#define HEAPGRADE_BUILD_CONTROL_H

#include "common/job/job.h"
#include "common/limits.h"

/* Does the compiler's log hold words that a machine in trouble would cause? A student can cause them too. */
bool control_suspects(const JobOutcome *build);
/* A shell command that builds a small right program, in C or C++, and leaves nothing in the workspace. */
const char *control_build_command(bool is_cxx);
/* Fails unless the limits that this process inherited allow what `limits` promise, and a job on the build server at
 * `address` has room for its threads. */
bool control_room(const char *address, const Limits *limits, GError **error);

#endif
