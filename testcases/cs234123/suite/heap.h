/* The model of parts 2 and 3: a row of blocks, and everything that a call may do to it.
 *
 * Besides the outcomes that the handout allows, it can list those of common mistakes, each marked with the
 * checks that it lapses from. They let the review name a mistake, follow it, and judge what comes after. */
#ifndef CS234123_HEAP_H
#define CS234123_HEAP_H

#include "checks.h"
#include "layout.h"

typedef struct {
    int64_t address; /* of the payload */
    int64_t size;
    bool is_free;
} Block;

typedef enum {
    DID_REUSE = 1 << 0,
    DID_SPLIT = 1 << 1,
    DID_MERGE = 1 << 2,
    DID_ENLARGE = 1 << 3
} Deed;

typedef struct {
    GArray *blocks;       /* of Block, by address */
    int64_t next_address; /* of the payload of a new block on top */
    /* Of the call that led here: */
    int64_t result;
    unsigned deeds;
    CheckSet lapses;
    const char *lapse; /* completes "malloc(8) ..." */
} Heap;

#define BLOCK(heap, index) (&g_array_index((heap)->blocks, Block, index))

typedef struct {
    const Layout *layout;
    int64_t request;
    int64_t result; /* list only the outcomes that return this; 0 for all */
    bool with_lapses;
} Call;

Heap *heap_new(int64_t first_address);
/* The same blocks, before another call. */
Heap *heap_unchanged(const Heap *heap);
void heap_free(Heap *heap);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Heap, heap_free)
/* An array that owns its heaps. */
GPtrArray *heaps_new(void);

bool heap_equal(const Heap *one, const Heap *other);
/* The index of the block with this payload, or -1. */
int heap_find(const Heap *heap, int64_t address);
bool heap_is_free(const Heap *heap, int index);
/* The lowest free block of at least `size` bytes, or NULL. */
const Block *heap_first_fit(const Heap *heap, int64_t size);
/* Fills figures[0..FIGURE_COUNT). */
void heap_figures(const Heap *heap, const Layout *layout, int64_t *figures);

/* Each adds the heaps that the call may leave to `outcomes`, the plainest first. */
void heap_after_malloc(const Heap *heap, const Call *call, GPtrArray *outcomes);
void heap_after_free(const Heap *heap, const Call *call, int index, GPtrArray *outcomes);
void heap_after_realloc(const Heap *heap, const Call *call, int index, GPtrArray *outcomes);

#endif
