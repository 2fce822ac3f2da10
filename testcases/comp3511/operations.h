/* What the adapter and the suite agree on. */
#ifndef COMP3511_OPERATIONS_H
#define COMP3511_OPERATIONS_H

#include "heapgrade/ops.h"

enum {
    OP_MALLOC, /* new block, size */
    OP_FREE,   /* block */
    OP_COUNT
};

enum {
    VALUE_RETURNED,  /* 1 once the student's function has returned */
    VALUE_RESULT,    /* what mm_malloc returned */
    VALUE_OWN_START, /* the break once the C library has taken its part */
    VALUE_BREAK,     /* the break after the call */
    VALUE_UNDEFINED, /* 1 if mm_malloc or mm_free does not exist */
};

/* After each call the list is followed from its first block. Each node gives one event of each kind. */
enum {
    EVENT_HEADER = HG_EVENT_ADAPTER, /* address, size, free */
    EVENT_LINKS                      /* next, prev */
};

enum {
    HEADER_BYTES = 25,
    MAX_STEPS = 200
};

#endif
