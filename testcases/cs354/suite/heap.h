/* The handout's heap, with every freedom left open: it says where a request may go, and follows where it went. */
#ifndef CS354_HEAP_H
#define CS354_HEAP_H

#include "checks.h"
#include "layout.h"

typedef enum {
    PART_HOLE,
    PART_USED,
    /* A remainder just larger than the tags, after a used part. The allocator may or may not have split it off. */
    PART_DOUBT
} PartKind;

typedef struct {
    PartKind kind;
    int64_t start;
    int64_t size;
    int64_t block;  /* of a used part */
    bool recycled;  /* a hole that holds freed memory, not only new memory */
    bool split_off; /* a hole that a split left on one of the lists for small sizes */
} Part;

typedef struct {
    const Layout *layout;
    GArray *parts;     /* of Part, by address */
    int64_t break_end; /* of the latest chunk; 0 before the first */
    int64_t tail;      /* from the last part's end to there */
} Heap;

#define PART(heap, index) (&g_array_index((heap)->parts, Part, index))

Heap *heap_new(const Layout *layout);
Heap *heap_copy(const Heap *heap);
void heap_free(Heap *heap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Heap, heap_free)

/* A negative growth gives memory back. */
void heap_grow(Heap *heap, Growth growth);
/* A smallest hole that surely holds `size` bytes, or NULL. */
const Part *heap_best_hole(const Heap *heap, int64_t size);
/* What serving `size` bytes from the holes relies on. */
Features heap_features_of_request(const Heap *heap, int64_t size);
/* Puts a block at `address`, if the handout lets it go there. */
bool heap_place(Heap *heap, int64_t block, int64_t address, int64_t size);
/* Returns what freeing it relies on. */
Features heap_release(Heap *heap, int64_t block);

const Part *heap_part_at(const Heap *heap, int64_t address);
/* The part that touches `part` below (side -1) or above (side 1), or NULL at a fence post. */
const Part *heap_neighbour(const Heap *heap, const Part *part, int side);

#endif
