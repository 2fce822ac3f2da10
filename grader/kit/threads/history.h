/* What the threads of one run did, and which of it had to happen in that order.
 *
 * A move is one thread passing one point, such as a read or a lock. Moves of two threads conflict if they touch the
 * same memory or lock, and one of them changes it. Two runs end the same way if they order every conflict the same way.
 *
 * A move's past is all that had to come before it: the earlier moves of its thread, the earlier moves that conflict
 * with it, and their pasts. The past identifies a move across runs. */
#ifndef HEAPGRADE_KIT_THREADS_HISTORY_H
#define HEAPGRADE_KIT_THREADS_HISTORY_H

#include "heapgrade/script.h"
#include "probe/threads/events.h"

/* Arrays by thread number leave entry 0 unused. */
enum {
    THREAD_SLOTS = HG_MAX_THREADS + 1
};

/* How many moves of each thread, from its first. */
typedef struct {
    guint of[THREAD_SLOTS];
} Cut;

typedef struct {
    const HgEvent *event;
    guint index;   /* among its thread's moves */
    bool spinning; /* it repeats a loop that changed nothing */
    Cut past;      /* the move itself included */
    guint64 id;    /* the same in every run that gives it the same past */
} Move;

/* Two conflicting moves with nothing between them, so that `second` could have come first. */
typedef struct {
    const Move *first;
    const Move *second;
} Race;

/* It points into its trace. */
typedef struct {
    GPtrArray *moves;                   /* all, in order */
    GPtrArray *by_thread[THREAD_SLOTS]; /* the same moves */
    GArray *races;                      /* of Race, in the order of their second moves */
    bool partial;                       /* the run had more moves, or another concurrent part */
    int64_t module_start, module_end;
} History;

History *history_new(const HgTrace *trace);
void history_free(History *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(History, history_free)

const Move *history_move(const History *history, guint thread, guint index);
/* The latest of a thread's moves [from, to) that conflicts with `event`, or NULL. */
const Move *history_last_conflict(const History *history, guint thread, guint from, guint to, const HgEvent *event);
/* The move that `event` would be, if its thread made it right after the moves of `cut`. */
Move history_extend(const History *history, const Cut *cut, const HgEvent *event);
/* The first race between plain accesses, or NULL. */
const Race *history_data_race(const History *history);

bool move_precedes(const Move *earlier, const Move *later);
/* A read or write of memory, as opposed to an atomic operation, a lock or a print. */
bool event_is_plain_access(const HgEvent *event);
/* The first event of a kind, or NULL. */
const HgEvent *trace_find_event(const HgTrace *trace, uint16_t kind);
/* Were the two steps in progress at the same time? */
bool steps_overlap(const HgTrace *trace, uint32_t one, uint32_t other);

#endif
