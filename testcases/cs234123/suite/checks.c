/* Owns the names of the checks in each part. */
#include "checks.h"

#include <stddef.h>

/* Part 4 is judged loosely, so it has fewer and broader checks. */
static const char *const ids[CHECK_COUNT][4] = {
    [CHECK_MALLOC] = {"malloc", "malloc", "malloc", "malloc"},
    [CHECK_DISJOINT] = {"disjoint", "disjoint", "disjoint", "disjoint"},
    [CHECK_ONLY_THE_BREAK] = {"only-the-break", "only-the-break", "only-the-break", NULL},
    [CHECK_ALIGNMENT] = {NULL, NULL, "alignment", "alignment"},
    [CHECK_FREE] = {NULL, "free", "free", "data"},
    [CHECK_REUSE] = {NULL, "reuse", "reuse", "reuse"},
    [CHECK_EXACT_FIT] = {NULL, "exact-fit", "exact-fit", NULL},
    [CHECK_SPLIT] = {NULL, NULL, "split", "split"},
    [CHECK_SPLIT_THRESHOLD] = {NULL, NULL, "split-threshold", NULL},
    [CHECK_MERGE_BELOW] = {NULL, NULL, "merge-below", "merge"},
    [CHECK_MERGE_ABOVE] = {NULL, NULL, "merge-above", "merge"},
    [CHECK_MERGE_BOTH] = {NULL, NULL, "merge-both", "merge"},
    [CHECK_WILDERNESS] = {NULL, NULL, "wilderness", "wilderness"},
    [CHECK_WHOLE_BLOCKS] = {NULL, "whole-blocks", "whole-blocks", NULL},
    [CHECK_FIRST_FIT] = {NULL, "first-fit", "first-fit", NULL},
    [CHECK_LIST] = {NULL, "list", "list", "data"},
    [CHECK_ODD_BREAK] = {NULL, NULL, "odd-break", NULL},
    [CHECK_FREE_NULL] = {NULL, "free-null", "free-null", "data"},
    [CHECK_SECOND_FREE] = {NULL, "second-free", "second-free", NULL},
    [CHECK_CALLOC] = {NULL, "calloc", "calloc", "data"},
    [CHECK_CALLOC_ZEROES] = {NULL, "calloc-zeroes", "calloc-zeroes", "data"},
    [CHECK_REALLOC_NULL] = {NULL, "realloc-null", "realloc-null", "data"},
    [CHECK_REALLOC_MOVE] = {NULL, "realloc-move", "realloc-move", "data"},
    [CHECK_REALLOC_FITS] = {NULL, "realloc-fits", "realloc-fits", "data"},
    [CHECK_REALLOC_COPY] = {NULL, "realloc-copy", "realloc-copy", "data"},
    [CHECK_REALLOC_DATA] = {NULL, "realloc-data", "realloc-data", "data"},
    [CHECK_REALLOC_SPACE] = {NULL, "realloc-space", "realloc-space", "data"},
    [CHECK_MMAP] = {NULL, NULL, NULL, "mmap"},
    [CHECK_MMAP_THRESHOLD] = {NULL, NULL, NULL, "mmap-threshold"},
    [CHECK_ZERO_SIZE] = {"zero-size", "zero-size", "zero-size", "limits"},
    [CHECK_TOO_LARGE] = {"too-large", "too-large", "too-large", "limits"},
    [CHECK_LARGEST] = {"largest", "largest", "largest", "limits"},
    [CHECK_CALLOC_OVERFLOW] = {NULL, "calloc-overflow", "calloc-overflow", NULL},
    [CHECK_SBRK_FAILURE] = {"sbrk-failure", "sbrk-failure", "sbrk-failure", "limits"},
    [CHECK_REALLOC_FAILURE] = {NULL, "realloc-failure", "realloc-failure", "limits"},
    [CHECK_MMAP_RELEASE] = {NULL, NULL, NULL, "mmap-release"},
    [CHECK_MMAP_FAILURE] = {NULL, NULL, NULL, "mmap-failure"},
    [CHECK_BINS] = {NULL, NULL, NULL, "bins"},
    [CHECK_FREE_BLOCKS] = {NULL, "free-blocks", "free-blocks", "statistics"},
    [CHECK_FREE_BYTES] = {NULL, "free-bytes", "free-bytes", "statistics"},
    [CHECK_BLOCKS] = {NULL, "allocated-blocks", "allocated-blocks", "statistics"},
    [CHECK_BYTES] = {NULL, "allocated-bytes", "allocated-bytes", "statistics"},
    [CHECK_METADATA_BYTES] = {NULL, "metadata-bytes", "metadata-bytes", "statistics"},
    [CHECK_METADATA_SIZE] = {NULL, "metadata-size", "metadata-size", "statistics"},
    [CHECK_HEAP_GROWTH] = {NULL, "heap-growth", "heap-growth", NULL},
    [CHECK_STATISTICS_EMPTY] = {NULL, "statistics-empty", "statistics-empty", NULL},
    [CHECK_STATISTICS_SPLIT] = {NULL, NULL, "statistics-split", NULL},
    [CHECK_STATISTICS_MERGE] = {NULL, NULL, "statistics-merge", NULL},
    [CHECK_STATISTICS_WILDERNESS] = {NULL, NULL, "statistics-wilderness", NULL},
    [CHECK_STATISTICS_REALLOC] = {NULL, "statistics-realloc", "statistics-realloc", NULL},
};

const char *check_id(int part, Check check)
{
    return ids[check][part - 1];
}
