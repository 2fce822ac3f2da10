/* Doubles of semaphores, mutexes, read-write locks and spin locks. They work on the real objects with the calls that
 * never block, so that every attribute and initialiser means what it always does. Only the waiting is the scheduler's.
 */
#include "probe/threads/locks.h"

#include "probe/host.h"

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>
#include <threads.h>

/* A wait until then ends at once, but unlike a try it reports EDEADLK where a wait would. */
static const struct timespec long_ago = {0};

static int busy_if_late(int result)
{
    return result == ETIMEDOUT ? EBUSY : result;
}

static int acquire_unscheduled(const LockType *type, void *lock, Patience patience)
{
    if (patience != WAIT_NEVER && scheduler_has_company())
        return type->wait(lock);
    int result = type->attempt(lock);
    if (result == EBUSY && patience == WAIT_FOR_EVER)
        host_give_up(type->complaint);
    return result;
}

static int acquire_scheduled(const LockType *type, void *lock, Patience patience, const void *caller)
{
    Point point = {type->shared ? EVENT_ACQUIRE_SHARED : EVENT_ACQUIRE, lock, 1, caller};
    scheduler_arrive(&point);
    int freedom = 0;
    int result = 0;
    do {
        freedom = type->freedom(lock);
        result = type->attempt(lock);
    } while (result == EBUSY && patience != WAIT_NEVER && scheduler_block(&point, patience == WAIT_A_WHILE));

    if (result != 0)
        point.kind = EVENT_TRY_FAILED;
    else if (patience == WAIT_NEVER)
        point.kind = EVENT_TRY_ACQUIRED;
    scheduler_pass(&point)->b = freedom;
    return result;
}

int lock_acquire(const LockType *type, void *lock, Patience patience, const void *caller)
{
    int students_errno = errno;
    int result = scheduled_thread != 0 ? acquire_scheduled(type, lock, patience, caller)
                                       : acquire_unscheduled(type, lock, patience);
    errno = students_errno;
    return result == EBUSY && patience == WAIT_A_WHILE ? ETIMEDOUT : result;
}

/* What the caller does to the lock next happens before any other thread runs. */
static void visit_lock(uint16_t kind, const LockType *type, void *lock, const void *caller)
{
    if (scheduled_thread == 0)
        return;
    Point point = {kind, lock, 1, caller};
    scheduler_arrive(&point);
    HgEvent *event = scheduler_pass(&point);
    event->b = type->freedom(lock);
    if (kind != EVENT_INSPECT)
        scheduler_changed(lock, 1, false);
}

int lock_release(const LockType *type, void *lock, const void *caller)
{
    visit_lock(EVENT_RELEASE, type, lock, caller);
    return type->give_back(lock);
}

/* ---- Semaphores ---- */

static int error_of(int result)
{
    if (result == 0)
        return 0;
    return errno == EAGAIN ? EBUSY : errno;
}

static int with_errno(int error)
{
    if (error == 0)
        return 0;
    errno = error == EBUSY ? EAGAIN : error;
    return -1;
}

static int semaphore_freedom(void *lock)
{
    int value = 0;
    sem_getvalue(lock, &value);
    return value > 0 ? FREE_TO_OWN : 0;
}

static int semaphore_attempt(void *lock)
{
    return error_of(sem_trywait(lock));
}

static int semaphore_wait(void *lock)
{
    return error_of(sem_wait(lock));
}

static int semaphore_post(void *lock)
{
    return error_of(sem_post(lock));
}

static const LockType semaphore_type = {WAITS_FOR_EVER " on a semaphore that is 0",
                                        false,
                                        semaphore_freedom,
                                        semaphore_attempt,
                                        semaphore_wait,
                                        semaphore_post};

int __wrap_sem_init(sem_t *semaphore, int shared, unsigned value)
{
    visit_lock(EVENT_RESET, &semaphore_type, semaphore, CALLER);
    return sem_init(semaphore, shared, value);
}

int __wrap_sem_getvalue(sem_t *semaphore, int *value)
{
    visit_lock(EVENT_INSPECT, &semaphore_type, semaphore, CALLER);
    return sem_getvalue(semaphore, value);
}

/* ---- Mutexes ---- */

static int mutex_freedom(void *lock)
{
    return ((pthread_mutex_t *)lock)->__data.__lock == 0 ? FREE_TO_OWN : 0;
}

static int mutex_attempt(void *lock)
{
    return busy_if_late(pthread_mutex_timedlock(lock, &long_ago));
}

static int mutex_wait(void *lock)
{
    return pthread_mutex_lock(lock);
}

static int mutex_unlock(void *lock)
{
    return pthread_mutex_unlock(lock);
}

const LockType mutex_type = {
    WAITS_FOR_EVER " on a mutex that is still locked", false, mutex_freedom, mutex_attempt, mutex_wait, mutex_unlock};

int __wrap_pthread_mutex_init(pthread_mutex_t *mutex, const pthread_mutexattr_t *attributes)
{
    visit_lock(EVENT_RESET, &mutex_type, mutex, CALLER);
    return pthread_mutex_init(mutex, attributes);
}

/* ---- Read-write locks ---- */

static int rwlock_freedom(void *lock)
{
    int freedom = 0;
    if (pthread_rwlock_trywrlock(lock) == 0)
        freedom = FREE_TO_OWN | FREE_TO_SHARE;
    else if (pthread_rwlock_tryrdlock(lock) == 0)
        freedom = FREE_TO_SHARE;
    if (freedom != 0)
        pthread_rwlock_unlock(lock);
    return freedom;
}

static int reader_attempt(void *lock)
{
    return busy_if_late(pthread_rwlock_timedrdlock(lock, &long_ago));
}

static int reader_wait(void *lock)
{
    return pthread_rwlock_rdlock(lock);
}

static int writer_attempt(void *lock)
{
    return busy_if_late(pthread_rwlock_timedwrlock(lock, &long_ago));
}

static int writer_wait(void *lock)
{
    return pthread_rwlock_wrlock(lock);
}

static int rwlock_unlock(void *lock)
{
    return pthread_rwlock_unlock(lock);
}

static const char rwlock_complaint[] = WAITS_FOR_EVER " on a read-write lock that is still held";
static const LockType reader_type = {rwlock_complaint, true,        rwlock_freedom,
                                     reader_attempt,   reader_wait, rwlock_unlock};
static const LockType writer_type = {rwlock_complaint, false,       rwlock_freedom,
                                     writer_attempt,   writer_wait, rwlock_unlock};

/* ---- Spin locks ---- */

static int spin_attempt(void *lock)
{
    return pthread_spin_trylock(lock);
}

static int spin_wait(void *lock)
{
    return pthread_spin_lock(lock);
}

static int spin_unlock(void *lock)
{
    return pthread_spin_unlock(lock);
}

static int spin_freedom(void *lock)
{
    if (spin_attempt(lock) != 0)
        return 0;
    spin_unlock(lock);
    return FREE_TO_OWN;
}

static const LockType spin_type = {
    WAITS_FOR_EVER " on a spin lock that is still held", false, spin_freedom, spin_attempt, spin_wait, spin_unlock};

/* ---- The doubles. Those with a deadline ignore it, so it is left undeclared. ---- */

static int as_is(int error)
{
    return error;
}

static int as_c11(int error)
{
    if (error == EBUSY || error == ETIMEDOUT)
        return error == EBUSY ? thrd_busy : thrd_timedout;
    return error == 0 ? thrd_success : thrd_error;
}

#define ACQUIRE(name, type, patience, report)                                                                          \
    int __wrap_##name(void *lock)                                                                                      \
    {                                                                                                                  \
        return report(lock_acquire(&(type), lock, patience, CALLER));                                                  \
    }

#define RELEASE(name, type, report)                                                                                    \
    int __wrap_##name(void *lock)                                                                                      \
    {                                                                                                                  \
        return report(lock_release(&(type), lock, CALLER));                                                            \
    }

ACQUIRE(sem_wait, semaphore_type, WAIT_FOR_EVER, with_errno)
ACQUIRE(sem_trywait, semaphore_type, WAIT_NEVER, with_errno)
ACQUIRE(sem_timedwait, semaphore_type, WAIT_A_WHILE, with_errno)
ACQUIRE(sem_clockwait, semaphore_type, WAIT_A_WHILE, with_errno)
RELEASE(sem_post, semaphore_type, with_errno)

ACQUIRE(pthread_mutex_lock, mutex_type, WAIT_FOR_EVER, as_is)
ACQUIRE(pthread_mutex_trylock, mutex_type, WAIT_NEVER, as_is)
ACQUIRE(pthread_mutex_timedlock, mutex_type, WAIT_A_WHILE, as_is)
ACQUIRE(pthread_mutex_clocklock, mutex_type, WAIT_A_WHILE, as_is)
RELEASE(pthread_mutex_unlock, mutex_type, as_is)

/* The C library's mtx_t is a pthread_mutex_t. */
ACQUIRE(mtx_lock, mutex_type, WAIT_FOR_EVER, as_c11)
ACQUIRE(mtx_trylock, mutex_type, WAIT_NEVER, as_c11)
ACQUIRE(mtx_timedlock, mutex_type, WAIT_A_WHILE, as_c11)
RELEASE(mtx_unlock, mutex_type, as_c11)

ACQUIRE(pthread_rwlock_rdlock, reader_type, WAIT_FOR_EVER, as_is)
ACQUIRE(pthread_rwlock_tryrdlock, reader_type, WAIT_NEVER, as_is)
ACQUIRE(pthread_rwlock_timedrdlock, reader_type, WAIT_A_WHILE, as_is)
ACQUIRE(pthread_rwlock_clockrdlock, reader_type, WAIT_A_WHILE, as_is)
ACQUIRE(pthread_rwlock_wrlock, writer_type, WAIT_FOR_EVER, as_is)
ACQUIRE(pthread_rwlock_trywrlock, writer_type, WAIT_NEVER, as_is)
ACQUIRE(pthread_rwlock_timedwrlock, writer_type, WAIT_A_WHILE, as_is)
ACQUIRE(pthread_rwlock_clockwrlock, writer_type, WAIT_A_WHILE, as_is)
RELEASE(pthread_rwlock_unlock, writer_type, as_is)

ACQUIRE(pthread_spin_lock, spin_type, WAIT_FOR_EVER, as_is)
ACQUIRE(pthread_spin_trylock, spin_type, WAIT_NEVER, as_is)
RELEASE(pthread_spin_unlock, spin_type, as_is)
