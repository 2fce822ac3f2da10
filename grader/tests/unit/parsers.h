/* The parsers of what students or their code write, each with a property that holds for any input.
 * parsers_seeded.c feeds them in `make test`, and ../fuzz/parser.c in `make fuzz`. */
#ifndef HEAPGRADE_TESTS_PARSERS_H
#define HEAPGRADE_TESTS_PARSERS_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    const char *name;
    /* Aborts if the property is broken. Returns whether the input was accepted as well formed. */
    bool (*check)(GBytes *input);
    GBytes *(*example)(void);
} Parser;

const Parser *parser_named(const char *name);

#endif
