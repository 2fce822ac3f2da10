/* How large the student's blocks are. It is measured even where the lab states it, so that a wrong header costs only
 * its own check. */
#ifndef HEAPGRADE_HEAP_LAYOUT_H
#define HEAPGRADE_HEAP_LAYOUT_H

#include "heap/lab.h"

typedef struct {
    bool is_regular; /* new blocks follow one another upwards, and layout_span gives the size of each */
    bool descends;
    int64_t overhead;
    int64_t grain;      /* sizes are rounded up to this ... */
    int64_t phase;      /* ... after this much of the overhead is added */
    int64_t least;      /* the smallest block, where that is more than the rounding gives; else 0 */
    int64_t first_heap; /* the size of the heap after one small request */
} Layout;

enum {
    LAYOUT_SCRIPTS = 8
};

Layout layout_measure(HgRule *rule);
/* The scripts that it is measured by. */
HgScript *layout_script(int index);
/* The distance from the block of `step` to the block of the next step, if the script has only allocated so far and the
 * distance is surely that block's size. Else 0. */
int64_t layout_spacing(const HgScript *script, const HgTrace *trace, size_t step);
/* The bytes that a request takes, header included. */
int64_t layout_span(const Layout *layout, int64_t bytes);
/* The smallest rest that must be split off, header included. */
int64_t layout_least_rest(const Layout *layout);
/* The smallest that may be. It is less only where the header is not the stated one, so that either may count. */
int64_t layout_least_allowed_rest(const Layout *layout);
/* Can the place and size of every block be known? */
bool layout_is_exact(const Layout *layout);

#endif
