/* The shape of assignment.yaml, and the rules that a shape cannot state. */
#ifndef HEAPGRADE_ASSIGNMENT_SCHEMA_H
#define HEAPGRADE_ASSIGNMENT_SCHEMA_H

#include "assignment/assignment.h"
#include "assignment/yaml_file.h"

extern const cyaml_schema_value_t assignment_schema;

bool assignment_validate(const Assignment *assignment, YamlFile *file, GError **error);

#endif
