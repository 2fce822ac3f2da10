/* The list that the handout describes, and the situation that each call meets in it. */
#ifndef CS307_MODEL_H
#define CS307_MODEL_H

#include "heapgrade/suite.h"
#include "operations.h"

enum {
    FREE_ID = -1,
    MAX_STEPS = 400
};

typedef struct {
    int64_t id, size, index;
} Chunk;

typedef struct {
    Chunk chunks[MAX_STEPS + 1];
    size_t count;
} Heap;

typedef enum {
    AT_INIT,
    AT_PRINT,
    AT_SPLIT,
    AT_EXACT_FIT,
    AT_NO_ROOM,
    AT_FREE, /* between used chunks */
    AT_MERGE_NEXT,
    AT_MERGE_PREVIOUS,
    AT_MERGE_BOTH,
    AT_LAST_NODE,
    AT_WRONG_OWNER,
    AT_WRONG_INDEX,
    SITUATION_COUNT
} Situation;

typedef struct {
    Situation situation;
    int64_t result;
    Chunk target; /* the chunk that is taken or freed, as it was */
    bool choice;  /* a request met several free chunks */
} Effect;

extern const HgOpType op_types[OP_COUNT];

Effect heap_apply(Heap *heap, const HgOp *op);
bool heap_equal(const Heap *a, const Heap *b);
/* The layout as the samples print it, without a newline. */
char *heap_as_text(const Heap *heap);
/* "myMalloc(0, 40)". */
char *call_as_text(const HgOp *op);

/* Leaves out all that the handout does not specify, such as a size of 0 or a second initHeap. */
bool script_is_valid(HgRule *rule, const HgScript *script);

#endif
