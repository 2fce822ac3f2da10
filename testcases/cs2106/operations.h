/* The operations that the adapter and the suite agree on, for all five exercises. */
#ifndef CS2106_OPERATIONS_H
#define CS2106_OPERATIONS_H

enum {
    OP_SETUP,         /* heap size */
    OP_MALLOC,        /* new block, size */
    OP_FREE,          /* block; does nothing if its request failed */
    OP_STATISTICS,    /* printHeapStatistic */
    OP_SETUP_LIMITED, /* ex4: heap size, smallest and largest partition */
    OP_COUNT
};

/* ex5 also drives the course's detector directly. */
enum {
    OP_DETECTOR_START = OP_COUNT, /* memOpStart */
    OP_DETECTOR_END,              /* memOpEnd */
    OP_DETECTOR_COUNT,            /* the result is the number of operations that it takes to be in progress */
    OP_EX5_COUNT
};

enum {
    VALUE_RESULT,         /* what setupHeap or mymalloc returned */
    VALUE_RETURNED,       /* 1 once the student's function has returned */
    VALUE_INTEGRITY,      /* ex5: memOpIntegrity after the operation */
    VALUE_DETECTOR_HIDDEN /* ex5: 1 if the detector's functions cannot be called */
};

/* An operation that runs alone ends by printing this, and then printHeapMetaInfo. */
#define META_MARK "\036"

#endif
