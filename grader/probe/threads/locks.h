/* Taking and giving back any kind of lock, for the doubles. */
#ifndef HEAPGRADE_PROBE_THREADS_LOCKS_H
#define HEAPGRADE_PROBE_THREADS_LOCKS_H

#include "probe/threads/points.h"

/* The functions return 0 or an error number. */
typedef struct {
    const char *complaint;      /* for host_give_up */
    bool shared;                /* it is taken for reading */
    int (*freedom)(void *lock); /* its FREE_* flags */
    int (*attempt)(void *lock); /* EBUSY where `wait` would block */
    int (*wait)(void *lock);    /* really waits */
    int (*give_back)(void *lock);
} LockType;

typedef enum {
    WAIT_NEVER,
    WAIT_A_WHILE, /* until no other thread can go on */
    WAIT_FOR_EVER
} Patience;

extern const LockType mutex_type;

/* Returns EBUSY or ETIMEDOUT when patience runs out. */
int lock_acquire(const LockType *type, void *lock, Patience patience, const void *caller);
int lock_release(const LockType *type, void *lock, const void *caller);

#endif
