/* What the scheduler and the kit's explorer say to each other: a schedule goes in, and events come out. */
#ifndef HEAPGRADE_PROBE_THREADS_EVENTS_H
#define HEAPGRADE_PROBE_THREADS_EVENTS_H

#include "heapgrade/ops.h"

/* A schedule is a list of turns: a thread, and how many points it passes. A turn ends early when its thread cannot
 * go on. After the last one, the running thread keeps running for as long as it can. */
#define TURN(thread, points) ((uint32_t)(points)*10U + (uint32_t)(thread))
#define TURN_THREAD(turn) ((turn) % 10U)
#define TURN_POINTS(turn) ((turn) / 10U)
/* As a number of points: up to the end of the thread's operation. */
#define WHOLE_OPERATION 0U

/* A turn of thread 0 sets a mode instead. */
enum {
    MODE_LOCKSTEP = 1, /* every thread that can go on passes one point in turn */
    MODE_CALLS,        /* calls and returns are logged too, for a story */
    MODE_FREE          /* no schedule: the threads really run at once */
};

/* In an event, a is an address, b a value or flags, and c holds a size and the place in the code. */
enum {
    /* Points: before each, another thread may be given its turn. */
    EVENT_BEGIN = HG_EVENT_THREADS, /* of an operation */
    EVENT_PAUSE,                    /* an allocation, or long work on the thread's own stack */
    EVENT_YIELD,
    EVENT_READ,
    EVENT_WRITE,
    EVENT_ATOMIC_READ, /* also an update that changed nothing */
    EVENT_ATOMIC_WRITE,
    EVENT_SCAN,   /* a library reads the memory */
    EVENT_CHANGE, /* a library changes it */
    EVENT_SYSTEM, /* sbrk, mmap and their like */
    EVENT_PRINT,
    EVENT_ACQUIRE, /* from here on, b holds the FREE_* flags of the lock before the event */
    EVENT_ACQUIRE_SHARED,
    EVENT_TRY_ACQUIRED,
    EVENT_TRY_FAILED,
    EVENT_RELEASE,
    EVENT_RESET,   /* a lock is set up */
    EVENT_INSPECT, /* the value of a semaphore is read */
    EVENT_CONDITION_WAIT,
    EVENT_CONDITION_WAKE,
    EVENT_CONDITION_SIGNAL,

    /* Notes. */
    NOTE_MODULE,   /* a: where the module is loaded, b: where it ends */
    NOTE_BLOCKED,  /* b: the kind of the point */
    NOTE_SPINNING, /* the thread's next point repeats a loop that changed nothing */
    NOTE_END,      /* of an operation */
    NOTE_CALL,
    NOTE_RETURN,
    NOTE_DEADLOCK,
    NOTE_ENDLESS,
    NOTE_OWN_THREADS, /* the student's code starts threads, which the scheduler cannot hold */
    NOTE_NO_THREAD,   /* a thread could not be started */
    NOTE_FULL         /* after this, only the four notes above are logged */
};

enum {
    FREE_TO_SHARE = 1,
    FREE_TO_OWN = 2
};

/* Begins the complaint of every wait that cannot end. */
#define WAITS_FOR_EVER "would wait for ever"

#define EVENT_IS_POINT(kind) ((kind) >= EVENT_BEGIN && (kind) < NOTE_MODULE)

/* The place is an offset in the module, or 0. */
#define EVENT_WHERE(size, place) ((int64_t)((uint64_t)(size) << 32 | (uint32_t)(place)))
#define EVENT_SIZE(event) ((uint32_t)((uint64_t)(event)->c >> 32))
#define EVENT_PLACE(event) ((uint32_t)(event)->c)

#endif
