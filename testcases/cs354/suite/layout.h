/* What the handout leaves to the student, measured from outside. No header is ever read. */
#ifndef CS354_LAYOUT_H
#define CS354_LAYOUT_H

#include "heapgrade/suite.h"

enum {
    CHUNK_BYTES = 16384,
    LARGE_LIST_BYTES = 512,
    /* A remainder of this much more than the tags must be split off; the links may count as part of the header. */
    MUST_SPLIT_BYTES = 24,
    PAGE_BYTES = 4096,
    SIZE_PERIOD = 16
};

/* An object is taken to start at its data, which shifts every object alike. */
typedef struct {
    int64_t size;     /* asked of sbrk for a small request */
    int64_t head;     /* from its start to the lowest object */
    int64_t capacity; /* the largest object that it holds; the rest goes to fence posts */
} ChunkShape;

typedef struct {
    bool allocates;             /* one small malloc works */
    int64_t tags;               /* header and footer */
    int64_t extra[SIZE_PERIOD]; /* an object's size minus its request, by the request's remainder */
    int64_t smallest;           /* the size of the object for one byte */
    bool descending;            /* a split gives out the upper end */
    ChunkShape first;
    ChunkShape later; /* after a gap; the first may also hold the list table */

    /* Two faults that scripts work around, so that they cost only their own checks. */
    bool needs_margin;  /* it reads below its first chunk */
    bool needs_priming; /* it takes small chunks, so a large block must be freed to make a row in one */
} Layout;

void *layout_measure(HgRule *rule);

int64_t layout_size_of(const Layout *layout, int64_t request);
/* A request that makes an object of this size, or as near as the allocator allows. */
int64_t layout_request_for(const Layout *layout, int64_t size);
/* A script with the workarounds. Block 0 is taken. */
HgScript *layout_new_script(const Layout *layout);

typedef struct {
    int64_t start;
    int64_t size; /* all the step's calls of sbrk together; 0 if it made none */
} Growth;

Growth growth_of(const HgStep *step);

#endif
