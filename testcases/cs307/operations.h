/* What the adapter and the suite agree on. */
#ifndef CS307_OPERATIONS_H
#define CS307_OPERATIONS_H

enum {
    OP_INIT,      /* heap size */
    OP_MALLOC,    /* ID, size */
    OP_FREE,      /* ID, index */
    OP_PRINT,     /* print() */
    OP_FREE_LAST, /* ID: frees what this thread's latest request returned, unless that was -1 */
    OP_COUNT
};

enum {
    VALUE_RETURNED, /* 1 once the student's function has returned */
    VALUE_RESULT,
    VALUE_VOID, /* 1 if the function is declared void */
    VALUE_INDEX /* of OP_FREE_LAST: the index that it passed, or -1 if it made no call */
};

/* Printed before each print() of the adapter: after every operation, or in the module for threads after OP_PRINT. */
#define PRINT_MARK "\036"

#endif
