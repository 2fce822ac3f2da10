/* What `heapgrade list` prints. */
#ifndef HEAPGRADE_OUTPUT_LISTING_H
#define HEAPGRADE_OUTPUT_LISTING_H

#include "assignment/assignment.h"

void print_assignment(const Assignment *assignment);
void print_checks(const Assignment *assignment);

#endif
