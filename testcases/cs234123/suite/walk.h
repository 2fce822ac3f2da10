/* The state of a review, shared by its three layers: review.c judges results and data in every part, exact.c the
 * blocks and statistics of parts 2 and 3, and loose.c the freestyle part 4. */
#ifndef CS234123_WALK_H
#define CS234123_WALK_H

#include "operations.h"
#include "review.h"

#include <inttypes.h>

/* A block as the caller knows it. */
typedef struct {
    int64_t address;
    int64_t size;
    bool is_live;
    bool was_resized; /* so its true size is unknown */
} Held;

typedef struct {
    int64_t start;
    int64_t end;
} Range;

typedef struct {
    GPtrArray *heaps;      /* all that agree with the trace so far; NULL once the model has let go */
    int64_t break_bias;    /* the break, less the address of the next new block */
    unsigned distrusted;   /* a bit for each Figure, and one for the break */
    unsigned reported;     /* the same, for those whose known fault this review has shown */
    Check ledger;          /* pays for a miscount at a plain step; CHECK_COUNT: each figure's own check */
    CheckSet ledgers;      /* the checks of accounting that earlier steps could have broken unseen */
    CheckSet lapses_shown; /* known ones, which need showing only once */
    int64_t last_freed;
    bool freed_in_order; /* by rising address, and with no block reused or reshaped */
} Exact;

typedef struct {
    GArray *freed;        /* of Range: large heap blocks that have been freed */
    GArray *mappings;     /* of Range */
    GArray *mapped_sizes; /* of int64_t: each size of request that was mapped, once */
    guint most_mapped;    /* live at one time */
    bool freed_small;
    bool has_untracked_blocks; /* which the statistics may count or not */
} Loose;

typedef struct {
    const Knowledge *known;
    int part;
    Review review;
    GArray *blocks; /* of Held, by number */
    int64_t heap_start;
    CheckSet history;
    bool in_aftermath;
    bool stopped;
    bool sbrk_is_limited; /* by the script; any other failure is of the student's making */
    bool mmap_is_limited;
    Exact exact;
    Loose loose;

    /* The current step. */
    size_t index;
    const HgOp *op;
    const HgStep *step;
    int64_t break_before;
    CheckSet history_before;
    int64_t request; /* in bytes; 0 unless the call asks for a size that it may get */
    int64_t result;
    Held old;      /* the block that it frees or resizes */
    Check refusal; /* the check whose rule lets or makes it return NULL; CHECK_COUNT if none */
} Walk;

#define HELD(walk, number) (&g_array_index((walk)->blocks, Held, number))

/* Adds a finding whose message is the call, such as "malloc(8) ", and then the given text. */
Finding *walk_find(Walk *walk, FindingKind kind, CheckSet suspects, const char *format, ...) G_GNUC_PRINTF(4, 5);
void walk_clear_finding(void *element);
/* "offset 40" or "NULL". Offsets count from the starting break. */
char *walk_describe_address(const Walk *walk, int64_t address);
bool walk_is_on_heap(const Walk *walk, int64_t address);
/* Did the step have such an event that failed, or one that gave more memory? */
bool walk_was_refused(const Walk *walk, int event_kind);
bool walk_was_granted(const Walk *walk, int event_kind);
const char *figure_name(Figure figure);

void exact_start(Walk *walk);
/* What the model would do at this step, as a part of the history: for a step that does not finish. */
CheckSet exact_subjects(const Walk *walk);
/* Is the step one that the handout says nothing about, in the heap as it is? */
bool exact_is_unspecified(const Walk *walk);
void exact_review(Walk *walk);
void exact_clear(Walk *walk);

void loose_start(Walk *walk);
void loose_review(Walk *walk);
void loose_clear(Walk *walk);

#endif
