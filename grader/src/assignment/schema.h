/* The keys of assignment.yaml, and the rules that a table of keys cannot state. */
#ifndef HEAPGRADE_ASSIGNMENT_SCHEMA_H
#define HEAPGRADE_ASSIGNMENT_SCHEMA_H

#include "assignment/assignment.h"

extern const YamlKey assignment_keys[];

/* All but the keys that belong to one kind of check, which that kind validates. */
bool assignment_validate(const Assignment *assignment, GError **error);

#endif
