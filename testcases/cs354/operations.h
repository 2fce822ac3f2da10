/* The operations that the adapter and the suite agree on. */
#ifndef CS354_OPERATIONS_H
#define CS354_OPERATIONS_H

enum {
    OP_MALLOC,          /* new block, size */
    OP_FREE,            /* block */
    OP_CALLOC,          /* new block, count, size */
    OP_REALLOC,         /* block, size */
    OP_REALLOC_NULL,    /* new block, size */
    OP_FOREIGN_SBRK,    /* bytes, their value: another library takes memory and fills it */
    OP_UNREADABLE_PAGE, /* bytes: another library takes an inaccessible page, and that many bytes after it */
    OP_FREE_AGAIN,      /* block, already freed */
    OP_FREE_NULL,
    OP_FREE_STATIC, /* this and the next two free a pointer into the middle of zeroes */
    OP_FREE_STACK,
    OP_FREE_INSIDE,  /* block, which stays in use */
    OP_FREE_GARBAGE, /* a pointer into the middle of other bytes */
    OP_FREE_WILD,    /* an address that is not mapped */
    OP_COUNT
};

enum {
    VALUE_ADDRESS,         /* what the allocation returned */
    VALUE_RETURNED,        /* 1 once the student's function has returned */
    VALUE_NESTED,          /* 1 if malloc or free called malloc or calloc for memory of its own */
    VALUE_FOREIGN_CHANGED, /* the address of a changed byte in another library's memory */
};

enum {
    MOST_FOREIGN_CALLS = 60
};

#endif
