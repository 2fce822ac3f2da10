/* The memory that the allocator has been given, followed step by step. */
#ifndef HEAPGRADE_HEAP_MEMORY_H
#define HEAPGRADE_HEAP_MEMORY_H

#include "heap/lab.h"

/* No address or length from a trace is believed beyond this, so that sums cannot overflow. */
#define HIGHEST_ADDRESS ((int64_t)1 << 56)

typedef struct {
    int64_t start;
    int64_t end;
    bool is_mapping;
} Range;

typedef struct {
    GArray *ranges;
    int64_t lowest, highest; /* the bytes that have ever been handed out, but for large mapped blocks; else both 0 */
    int64_t most_bytes;
    /* What the last step did. */
    Range fresh;
    bool was_refused;
    bool shrank;
} Memory;

Memory memory_new(void);
void memory_clear(Memory *memory);
void memory_follow(Memory *memory, const HgStep *step);
void memory_note_block(Memory *memory, int64_t address, int64_t size);
/* The range that holds all of these bytes, or NULL. */
const Range *memory_range(const Memory *memory, int64_t address, int64_t size);
/* Is it a large block's own mapping, beside a heap at the break? */
bool range_is_apart(const Range *range);
int64_t memory_bytes(const Memory *memory);
/* Reports count offsets from here. */
int64_t memory_origin(const Memory *memory);
/* The larger of the stretches below and above all that was ever handed out. */
int64_t memory_untouched(const Memory *memory);

#endif
