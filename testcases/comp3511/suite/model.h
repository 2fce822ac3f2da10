/* The allocator that the handout describes. The handout fixes all that mm_print shows, so there is one right output. */
#ifndef COMP3511_MODEL_H
#define COMP3511_MODEL_H

#include "heapgrade/suite.h"
#include "operations.h"

enum {
    NAMES = 26,
    ROOMY_SPARE = 150,
    USUAL_SMALLEST = 32,
    USUAL_LARGEST = 32768,
    LARGEST_HEAP = 64 << 20
};

/* The cases that the given tests hardly try. Each belongs to one hidden test. */
typedef enum {
    CASE_CHOICE = 1 << 0,      /* an earlier free block is too small, or a later one fits at least as well */
    CASE_TIGHT = 1 << 1,       /* some bytes are spare, but fewer than ROOMY_SPARE */
    CASE_INNER_SPLIT = 1 << 2, /* the block that is split is not the last */
    CASE_TINY = 1 << 3,        /* the request, or some block, is below USUAL_SMALLEST */
    CASE_GROWTH = 1 << 4,      /* the heap grows, and not for the first time */
    CASE_LARGE = 1 << 5,       /* the request is above USUAL_LARGEST */
    CASE_NAME_REUSED = 1 << 6
} Case;

enum {
    CASES_OF_SPLIT = CASE_TIGHT | CASE_INNER_SPLIT | CASE_TINY,
    CASES_OF_GROWTH = CASE_GROWTH | CASE_LARGE,
    ALL_CASES = CASE_CHOICE | CASES_OF_SPLIT | CASES_OF_GROWTH | CASE_NAME_REUSED
};

typedef struct {
    int64_t size;
    bool used;
    int64_t name; /* of the request that it serves */
} Block;

typedef struct {
    Block blocks[MAX_STEPS];
    size_t count;
    bool named[NAMES];
} Heap;

typedef enum {
    PATH_GROW,
    PATH_SPLIT,
    PATH_WHOLE,
    PATH_FREE
} Path;

typedef struct {
    Path path;
    size_t block;  /* the position of the block that is taken or freed */
    int64_t spare; /* the bytes that a reused block had beyond the request */
    unsigned cases;
} Effect;

/* The operation must be valid on this heap. */
Effect heap_apply(Heap *heap, const HgOp *op);
/* Fills `heap` with the state after `step`, and returns what that step did. */
Effect heap_after(Heap *heap, const HgScript *script, size_t step);
/* The position of the live block with this name, or the number of blocks. */
size_t heap_find(const Heap *heap, int64_t name);

bool script_is_valid(HgRule *rule, const HgScript *script);
/* The script as smm reads it. */
char *script_as_input(const HgScript *script);

#endif
