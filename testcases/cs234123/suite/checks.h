/* The checks that the model can charge a fault to. */
#ifndef CS234123_CHECKS_H
#define CS234123_CHECKS_H

#include <stdint.h>

/* From the plainest to the most involved: a check's scenes rely only on the checks above it. */
typedef enum {
    CHECK_MALLOC,
    CHECK_DISJOINT,
    CHECK_ONLY_THE_BREAK,
    CHECK_ALIGNMENT,
    CHECK_FREE,
    CHECK_REUSE,
    CHECK_EXACT_FIT,
    CHECK_SPLIT,
    CHECK_SPLIT_THRESHOLD,
    CHECK_MERGE_BELOW,
    CHECK_MERGE_ABOVE,
    CHECK_MERGE_BOTH,
    CHECK_WILDERNESS,
    CHECK_WHOLE_BLOCKS,
    CHECK_FIRST_FIT,
    CHECK_LIST,
    CHECK_ODD_BREAK,
    CHECK_FREE_NULL,
    CHECK_SECOND_FREE,
    CHECK_CALLOC,
    CHECK_CALLOC_ZEROES,
    CHECK_REALLOC_NULL,
    CHECK_REALLOC_MOVE,
    CHECK_REALLOC_FITS,
    CHECK_REALLOC_COPY,
    CHECK_REALLOC_DATA,
    CHECK_REALLOC_SPACE,
    CHECK_MMAP,
    CHECK_MMAP_THRESHOLD,
    CHECK_ZERO_SIZE,
    CHECK_TOO_LARGE,
    CHECK_LARGEST,
    CHECK_CALLOC_OVERFLOW,
    CHECK_SBRK_FAILURE,
    CHECK_REALLOC_FAILURE,
    CHECK_MMAP_RELEASE,
    CHECK_MMAP_FAILURE,
    CHECK_BINS,
    /* The statistics, in the order of Figure, and then the other checks of accounting. */
    CHECK_FREE_BLOCKS,
    CHECK_FREE_BYTES,
    CHECK_BLOCKS,
    CHECK_BYTES,
    CHECK_METADATA_BYTES,
    CHECK_METADATA_SIZE,
    CHECK_HEAP_GROWTH,
    CHECK_STATISTICS_EMPTY,
    CHECK_STATISTICS_SPLIT,
    CHECK_STATISTICS_MERGE,
    CHECK_STATISTICS_WILDERNESS,
    CHECK_STATISTICS_REALLOC,
    CHECK_COUNT,
    FIRST_ACCOUNTING_CHECK = CHECK_FREE_BLOCKS
} Check;

typedef uint64_t CheckSet;
#define ONLY(check) (UINT64_C(1) << (check))
#define CHECKS_FROM(first, last) (2 * ONLY(last) - ONLY(first))
#define CHECKS_MERGE CHECKS_FROM(CHECK_MERGE_BELOW, CHECK_MERGE_BOTH)
#define CHECKS_REALLOC CHECKS_FROM(CHECK_REALLOC_MOVE, CHECK_REALLOC_SPACE)

/* The check's id in assignment.yaml, or NULL if that part has no such check. Several can share an id. */
const char *check_id(int part, Check check);

#endif
