/* Doubles of the other ways to wait: condition variables, one-time initialisation, sleeps, and starting a thread. */
#include "probe/host.h"
#include "probe/threads/library.h"
#include "probe/threads/locks.h"

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <threads.h>
#include <unistd.h>

/* ---- Condition variables: the longest waiter wakes first, and none wakes without cause ---- */

typedef struct {
    const void *condition; /* NULL once signalled */
    uint64_t ticket;
} Waiter;

static Waiter waiters[HG_MAX_THREADS + 1];
static uint64_t tickets;

static int condition_wait(void *condition, void *mutex, Patience patience, const void *caller)
{
    if (scheduled_thread == 0) {
        if (patience == WAIT_A_WHILE)
            return pthread_cond_timedwait(condition, mutex, &(struct timespec){0});
        if (!scheduler_has_company())
            host_give_up(WAITS_FOR_EVER " on a condition variable");
        return pthread_cond_wait(condition, mutex);
    }
    Waiter *self = &waiters[scheduled_thread];
    scheduler_visit(&(Point){EVENT_CONDITION_WAIT, condition, 1, caller});
    *self = (Waiter){condition, ++tickets};
    lock_release(&mutex_type, mutex, caller);

    Point wake = {EVENT_CONDITION_WAKE, condition, 1, caller};
    scheduler_arrive(&wake);
    bool in_time = true;
    while (self->condition != NULL && in_time)
        in_time = scheduler_block(&wake, patience == WAIT_A_WHILE);
    self->condition = NULL;
    scheduler_pass(&wake);
    lock_acquire(&mutex_type, mutex, WAIT_FOR_EVER, caller);
    return in_time ? 0 : ETIMEDOUT;
}

static Waiter *longest_waiter(const void *condition)
{
    Waiter *longest = NULL;
    for (Waiter *waiter = waiters; waiter <= &waiters[HG_MAX_THREADS]; waiter++) {
        if (waiter->condition == condition && (longest == NULL || waiter->ticket < longest->ticket))
            longest = waiter;
    }
    return longest;
}

static int condition_signal(void *condition, bool all, const void *caller)
{
    if (scheduled_thread == 0)
        return all ? pthread_cond_broadcast(condition) : pthread_cond_signal(condition);
    scheduler_visit(&(Point){EVENT_CONDITION_SIGNAL, condition, 1, caller});
    for (int left = all ? HG_MAX_THREADS : 1; left > 0; left--) {
        Waiter *waiter = longest_waiter(condition);
        if (waiter != NULL)
            waiter->condition = NULL;
    }
    scheduler_changed(condition, 1, false);
    return 0;
}

/* Deadlines are left undeclared. C11's and C++'s condition variables are pthread_cond_t inside. */
#define WAIT(name, patience)                                                                                           \
    int __wrap_##name(void *condition, void *mutex)                                                                    \
    {                                                                                                                  \
        return condition_wait(condition, mutex, patience, CALLER);                                                     \
    }

#define SIGNAL(name, all)                                                                                              \
    int __wrap_##name(void *condition)                                                                                 \
    {                                                                                                                  \
        return condition_signal(condition, all, CALLER);                                                               \
    }

WAIT(pthread_cond_wait, WAIT_FOR_EVER)
WAIT(pthread_cond_timedwait, WAIT_A_WHILE)
WAIT(pthread_cond_clockwait, WAIT_A_WHILE)
WAIT(cnd_wait, WAIT_FOR_EVER)
SIGNAL(pthread_cond_signal, false)
SIGNAL(pthread_cond_broadcast, true)
SIGNAL(cnd_signal, false)
SIGNAL(cnd_broadcast, true)
SIGNAL(_ZNSt18condition_variable10notify_oneEv, false)
SIGNAL(_ZNSt18condition_variable10notify_allEv, true)

int __wrap_cnd_timedwait(void *condition, void *mutex)
{
    return condition_wait(condition, mutex, WAIT_A_WHILE, CALLER) == 0 ? thrd_success : thrd_timedout;
}

/* A std::unique_lock begins with a pointer to its mutex. */
void __wrap__ZNSt18condition_variable4waitERSt11unique_lockISt5mutexE(void *condition, void **unique_lock)
{
    condition_wait(condition, *unique_lock, WAIT_FOR_EVER, CALLER);
}

/* ---- One-time initialisation: a gate keeps other threads out of the real call, where they would really wait ---- */

enum {
    MOST_CLOSED_GATES = 64
};

static const void *closed_gates[MOST_CLOSED_GATES];

static const void **find_gate(const void *gate)
{
    for (size_t i = 0; i < MOST_CLOSED_GATES; i++) {
        if (closed_gates[i] == gate)
            return &closed_gates[i];
    }
    return NULL;
}

static int gate_freedom(void *gate)
{
    return find_gate(gate) == NULL ? FREE_TO_OWN : 0;
}

static int gate_close(void *gate)
{
    if (find_gate(gate) != NULL)
        return EBUSY;
    const void **slot = find_gate(NULL);
    if (slot != NULL)
        *slot = gate;
    return 0;
}

static int gate_open(void *gate)
{
    const void **slot = find_gate(gate);
    if (slot != NULL)
        *slot = NULL;
    return 0;
}

static const LockType gate_type = {.freedom = gate_freedom, .attempt = gate_close, .give_back = gate_open};

static void enter_gate(void *gate, const void *caller)
{
    if (scheduled_thread != 0)
        lock_acquire(&gate_type, gate, WAIT_FOR_EVER, caller);
}

static void leave_gate(void *gate, const void *caller)
{
    if (scheduled_thread != 0)
        lock_release(&gate_type, gate, caller);
}

static int run_once(void *once, void (*initialise)(void), const void *caller)
{
    enter_gate(once, caller);
    int result = pthread_once(once, initialise);
    leave_gate(once, caller);
    return result;
}

int __wrap_pthread_once(void *once, void (*initialise)(void))
{
    return run_once(once, initialise, CALLER);
}

void __wrap_call_once(void *once, void (*initialise)(void))
{
    run_once(once, initialise, CALLER);
}

/* C++ guards each static variable of a function with these. */
int __wrap___cxa_guard_acquire(void *guard)
{
    enter_gate(guard, CALLER);
    int first = CXX_FUNCTION(int, __cxa_guard_acquire, void *)(guard);
    if (!first)
        leave_gate(guard, CALLER);
    return first;
}

void __wrap___cxa_guard_release(void *guard)
{
    leave_gate(guard, CALLER);
    CXX_FUNCTION(void, __cxa_guard_release, void *)(guard);
}

void __wrap___cxa_guard_abort(void *guard)
{
    leave_gate(guard, CALLER);
    CXX_FUNCTION(void, __cxa_guard_abort, void *)(guard);
}

/* ---- Sleeps: they take no time, since no length of sleep may be relied on ---- */

static int give_way(const void *caller)
{
    if (scheduler_has_company())
        sched_yield();
    scheduler_visit(&(Point){.kind = EVENT_YIELD, .caller = caller});
    return 0;
}

#define SLEEP(name)                                                                                                    \
    int __wrap_##name(void)                                                                                            \
    {                                                                                                                  \
        return give_way(CALLER);                                                                                       \
    }

SLEEP(sleep)
SLEEP(usleep)
SLEEP(nanosleep)
SLEEP(clock_nanosleep)
SLEEP(thrd_sleep)
SLEEP(sched_yield)
SLEEP(pthread_yield)
SLEEP(thrd_yield)

/* ---- Threads of the module's own ---- */

static int (*real_pthread_create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

/* Runs once in the server, not in each child. */
__attribute__((constructor)) static void find_pthread_create(void)
{
    *(void **)&real_pthread_create = dlsym(RTLD_NEXT, "pthread_create");
}

/* The linker's marks around the probe's own code. */
extern const char __executable_start[], etext[];

/* This replaces the C library's for the whole process, std::thread included. --wrap would not do, because libgcc has a
 * __wrap_pthread_create of its own. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
int pthread_create(pthread_t *id, const pthread_attr_t *attributes, void *(*start)(void *), void *argument)
{
    if ((uintptr_t)CALLER < (uintptr_t)__executable_start || (uintptr_t)CALLER > (uintptr_t)etext)
        scheduler_foreign_thread();
    return real_pthread_create(id, attributes, start, argument);
}

int __wrap_thrd_create(thrd_t *id, thrd_start_t start, void *argument)
{
    scheduler_foreign_thread();
    return thrd_create(id, start, argument);
}
