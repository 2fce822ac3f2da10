/* Finds what the output does not show, by checking the pointers, headers and break that the probe saw. */
#ifndef COMP3511_INSPECT_H
#define COMP3511_INSPECT_H

#include "model.h"

typedef enum {
    FLAW_NONE,
    FLAW_NO_HEAP, /* not even the first block is a block from sbrk */
    FLAW_BREAK,   /* a block lies outside the memory that sbrk gave */
    FLAW_POINTERS,
    FLAW_LIST, /* the list holds other blocks than it should, which mm_print would show */
    FLAW_ENDING
} FlawKind;

typedef struct {
    FlawKind kind;
    size_t step;
    char text[200];
} Flaw;

/* The first flaw in a trace. */
Flaw inspect_trace(const HgScript *script, const HgTrace *trace);

#endif
