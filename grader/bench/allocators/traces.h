/* The benchmark's workloads: the same operations for every allocator, on every run. */
#ifndef HEAPGRADE_BENCH_TRACES_H
#define HEAPGRADE_BENCH_TRACES_H

#include <stddef.h>
#include <stdint.h>

enum {
    TRACE_MAX_SLOTS = 20000
};

/* Changes the block in `slot` from one size to another. A size of 0 means no block. */
typedef struct {
    uint32_t slot;
    uint32_t old_size;
    uint32_t new_size;
} Operation;

/* It ends with every block freed, so it can be repeated. */
typedef struct {
    const Operation *operations;
    size_t count;
} Trace;

/* NULL past the last. */
const char *trace_name(size_t index);
/* Valid until the next call; empty for an unknown name. It calls no allocator. */
Trace trace_make(const char *name);

#endif
