/* The comment lines at the top of a reproducer: "# heapgrade EXERCISE CHECK" and, where an assignment has two word
 * sizes, "# word size 32". A reproducer in a course's own input format may have neither. */
#ifndef HEAPGRADE_CHECKS_REPRODUCER_H
#define HEAPGRADE_CHECKS_REPRODUCER_H

#include "results/finding.h"

#include <stdint.h>

/* Each gives NULL or 0 if the text does not say. The check is the one whose rule found the fault. */
char *reproducer_exercise(const char *text);
char *reproducer_check(const char *text);
uint32_t reproducer_word_size(const char *text);

/* Does nothing unless the finding has a reproducer that takes comments. */
void reproducer_add_word_size(Finding *finding, uint32_t word_size);

#endif
