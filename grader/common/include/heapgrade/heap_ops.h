/* The operations of a described lab, which the heap model and its adapter share. */
#ifndef HEAPGRADE_HEAP_OPS_H
#define HEAPGRADE_HEAP_OPS_H

#include "heapgrade/ops.h"

enum {
    HEAP_INIT,
    HEAP_MALLOC,       /* block, size */
    HEAP_CALLOC,       /* block, count, size */
    HEAP_REALLOC,      /* block, size */
    HEAP_REALLOC_NULL, /* block, size */
    HEAP_FREE,         /* block */
    HEAP_FILL_FREE,    /* block, byte: fills the block with that byte, and frees it */
    HEAP_FREE_NULL,
    HEAP_FREE_AGAIN,  /* block */
    HEAP_FREE_INSIDE, /* block: frees the address one byte into it */
    HEAP_FREE_FOREIGN,
    HEAP_DENY_MEMORY, /* from now on, the heap cannot grow */
    HEAP_ALLOW_MEMORY,
    HEAP_STATISTICS,
    HEAP_CHURN, /* rounds, blocks, size: in each round, allocates that many blocks and frees them */
    HEAP_OP_COUNT
};

/* The values of a step. */
enum {
    HEAP_RESULT, /* an address, or what init or free returned; for a churn, the rounds that it finished */
    HEAP_ERROR,  /* the error variable */
    HEAP_STOP,   /* HEAP_EXITED or HEAP_ABORTED; later steps then do nothing */
    HEAP_EXIT_STATUS,
    HEAP_COPIED_PAST, /* 1 + the block whose contents realloc copied along */
    HEAP_CHURN_HARM,  /* a block of the churn lost its contents */
    HEAP_DATA_START,  /* where the module's static variables lie */
    HEAP_DATA_END,
    HEAP_HEAP_BYTES,
    HEAP_FREE_BYTES,
    HEAP_USED_BLOCKS
};

enum {
    HEAP_EXITED = 1,
    HEAP_ABORTED
};

enum {
    HEAP_EVENT_GIVEN = HG_EVENT_ADAPTER, /* a: length, b: address, or -1 if it was refused */
    HEAP_EVENT_RESET                     /* all that was given is taken back */
};

enum {
    HEAP_MOST_CHURNED = 4096,
    HEAP_IMPOSSIBLE = 1 << 30 /* no heap in the sandbox has room for this many bytes */
};

#endif
