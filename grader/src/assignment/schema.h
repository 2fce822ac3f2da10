/* The keys of assignment.yaml, and the rules that a table of keys cannot state. */
#ifndef HEAPGRADE_ASSIGNMENT_SCHEMA_H
#define HEAPGRADE_ASSIGNMENT_SCHEMA_H

#include "assignment/assignment.h"

/* Valgrind's own names for errors that every supported release of it reports alike. */
#define USUAL_MEMCHECK_ERRORS                                                                                          \
    "InvalidRead", "InvalidWrite", "InvalidFree", "InvalidJump", "UninitCondition", "UninitValue", "SyscallParam",     \
        "Overlap", "FishyValue", "InvalidMemPool", "ClientCheck", "CoreMemError"

extern const YamlKey assignment_keys[];

/* All but the keys that belong to one kind of check, which that kind validates. */
bool assignment_validate(const Assignment *assignment, GError **error);

#endif
