/* The operations that the adapter and the suite agree on, for all four parts. */
#ifndef CS234123_OPERATIONS_H
#define CS234123_OPERATIONS_H

enum {
    OP_MALLOC,       /* new block, size */
    OP_CALLOC,       /* new block, count, size */
    OP_REALLOC,      /* block, size; does nothing if the block's request failed */
    OP_REALLOC_NULL, /* new block, size */
    OP_FREE,         /* block; does nothing if its request failed */
    OP_FREE_AGAIN,   /* block */
    OP_FREE_NULL,
    OP_STATISTICS, /* other calls read them too, but only once a request has succeeded */
    OP_SBRK_FAILS, /* how many more times the break may rise */
    OP_SBRK_WORKS,
    OP_MMAP_FAILS,
    OP_MMAP_WORKS,
    OP_SKIP_STATISTICS, /* a bit for each statistics function that is not to be called */
    OP_MALLOC_AND_FREE, /* how many times, size */
    OP_SEARCH_AMONG,    /* how many small free blocks to make before the searches */
    OP_RESTART,         /* for screening only: see suite/screen.h */
    OP_COUNT
};

/* The statistics functions, in the handout's order. */
typedef enum {
    FIGURE_FREE_BLOCKS,
    FIGURE_FREE_BYTES,
    FIGURE_BLOCKS,
    FIGURE_BYTES,
    FIGURE_METADATA_BYTES,
    FIGURE_METADATA_SIZE,
    FIGURE_COUNT
} Figure;

enum {
    SEARCHES = 3,
    SEARCHED_SIZE = 20000
};

enum {
    VALUE_RESULT,                              /* the pointer returned */
    VALUE_STAGE,                               /* how far the step got */
    VALUE_FIGURES,                             /* each statistic after the call */
    VALUE_PAGES = VALUE_FIGURES + FIGURE_COUNT /* OP_SEARCH_AMONG: the heap pages that each search touched */
};

enum {
    STAGE_CALLING,
    STAGE_UNDEFINED, /* the student did not define the function */
    STAGE_RETURNED,
    STAGE_FIGURE /* plus a Figure: inside that function */
};

/* In place of a statistic. */
#define FIGURE_UNDEFINED INT64_MIN
#define FIGURE_SKIPPED (INT64_MIN + 1)

#endif
