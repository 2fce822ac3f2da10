/* What the handout leaves to the student: the size of the metadata, and how requests are rounded. */
#ifndef CS234123_LAYOUT_H
#define CS234123_LAYOUT_H

#include "heapgrade/suite.h"

enum {
    ROUNDING_PERIOD = 16,
    WORD = 4,
    SMALLEST_REMAINDER = 128,
    LARGEST_REQUEST = 100000000
};

typedef struct {
    int part;
    bool known; /* new blocks lie end to end, so the exact model applies */
    int64_t metadata;
    int64_t padding[ROUNDING_PERIOD]; /* by the request's size modulo the period */
} Layout;

/* The largest value of the student's size_t. */
uint64_t largest_size(void);

/* Learns the layout of part 2 or 3 from the distances between new blocks. `prefix` starts its script. */
Layout layout_learn(HgRule *rule, int part, const char *prefix);
/* The size of a new block for this request. */
int64_t layout_round(const Layout *layout, int64_t request);
/* The largest request whose block has at most `size` bytes. */
int64_t layout_largest_request(const Layout *layout, int64_t size);

#endif
