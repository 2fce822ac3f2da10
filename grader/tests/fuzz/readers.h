/* The readers of what instructors save and what downloads hold, each with a property that holds for any input. */
#ifndef HEAPGRADE_TESTS_READERS_H
#define HEAPGRADE_TESTS_READERS_H

#include "../unit/parsers.h"

const Parser *reader_named(const char *name);

#endif
