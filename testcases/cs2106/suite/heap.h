/* The handout's three allocators, as changes to one table of partitions. */
#ifndef CS2106_HEAP_H
#define CS2106_HEAP_H

#include "heapgrade/script.h"

typedef enum {
    POLICY_FIRST_FIT,
    POLICY_BEST_FIT,
    POLICY_BUDDY
} Policy;

typedef struct {
    int64_t offset;
    int64_t size;
    bool used;
} Part;

typedef struct {
    Policy policy;
    int64_t size;     /* as given to setupHeap */
    int64_t smallest; /* partition */
    int64_t largest;
    GArray *parts; /* of Part, in address order */
} Heap;

#define PART(parts, index) (&g_array_index(parts, Part, index))

GArray *parts_new(void);
/* The partition that starts at `offset`, or NULL. */
Part *parts_find(const GArray *parts, int64_t offset);
void parts_sort(GArray *parts);
bool parts_equal(const GArray *left, const GArray *right);
int64_t parts_bytes(const GArray *parts);

bool is_power_of_two(int64_t number);
/* The exponent of the largest power of two that is at most `size`. */
int level_of(int64_t size);

/* The heap after a setup operation. */
Heap *heap_new(Policy policy, const HgOp *setup);
void heap_destroy(Heap *heap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Heap, heap_destroy)

/* The size of the partition that a request gets. */
int64_t heap_need(const Heap *heap, int64_t request);
/* The free partition that a request must come from, or NULL if it must fail. */
const Part *heap_choose(const Heap *heap, int64_t request);
/* Returns the offset, or -1 on failure. */
int64_t heap_allocate(Heap *heap, int64_t request);
/* Frees the partition at `offset`. Returns the free partition that holds it afterwards. */
Part heap_release(Heap *heap, int64_t offset);
/* Could an allocator of this kind carry on from these partitions, which are in address order? */
bool heap_accepts(const Heap *heap, const GArray *parts);

#endif
