/* Hands out tickets under the kind of lock that a macro names. With BROKEN, the lock is dropped halfway. */
#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdio.h>
#include <threads.h>
#include <unistd.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static sem_t semaphore;
static volatile int busy;

#if defined(RECURSIVE)
static pthread_mutex_t recursive = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
#define LOCK() (pthread_mutex_lock(&recursive), pthread_mutex_lock(&recursive))
#define UNLOCK() (pthread_mutex_unlock(&recursive), pthread_mutex_unlock(&recursive))

#elif defined(ERRORCHECK)
static pthread_mutex_t checked = PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
#define LOCK() while (pthread_mutex_lock(&checked) != EDEADLK)
#define UNLOCK() pthread_mutex_unlock(&checked)

#elif defined(TRYLOCK)
#define LOCK() while (pthread_mutex_trylock(&mutex) != 0)
#define UNLOCK() pthread_mutex_unlock(&mutex)

#elif defined(TIMED)
#define LOCK() while (sem_timedwait(&semaphore, &(struct timespec){time(NULL) + 1, 0}) != 0 && errno == ETIMEDOUT)
#define UNLOCK() sem_post(&semaphore)

#elif defined(CONDITION)
static pthread_cond_t idle = PTHREAD_COND_INITIALIZER;
static void LOCK(void)
{
    pthread_mutex_lock(&mutex);
    while (busy)
        pthread_cond_wait(&idle, &mutex);
    busy = 1;
    pthread_mutex_unlock(&mutex);
}
#define UNLOCK() (pthread_mutex_lock(&mutex), busy = 0, pthread_cond_signal(&idle), pthread_mutex_unlock(&mutex))

#elif defined(POLLING)
static void LOCK(void)
{
    for (pthread_mutex_lock(&mutex); busy; pthread_mutex_lock(&mutex)) {
        pthread_mutex_unlock(&mutex);
        sleep(1);
    }
    busy = 1;
    pthread_mutex_unlock(&mutex);
}
#define UNLOCK() (pthread_mutex_lock(&mutex), busy = 0, pthread_mutex_unlock(&mutex))

#elif defined(RWLOCK)
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
#define LOCK() (pthread_rwlock_rdlock(&rwlock), pthread_rwlock_unlock(&rwlock), pthread_rwlock_wrlock(&rwlock))
#define UNLOCK() pthread_rwlock_unlock(&rwlock)

#elif defined(SPINLOCK)
static pthread_spinlock_t spin;
#define OPEN() pthread_spin_init(&spin, PTHREAD_PROCESS_PRIVATE)
#define LOCK() pthread_spin_lock(&spin)
#define UNLOCK() pthread_spin_unlock(&spin)

#elif defined(ONCE)
static pthread_once_t once = PTHREAD_ONCE_INIT;
static sem_t late;
static void set_up(void)
{
    sem_init(&late, 0, 1);
}
#define LOCK() (pthread_once(&once, set_up), sem_wait(&late))
#define UNLOCK() sem_post(&late)

#elif defined(C11_MUTEX)
static mtx_t c11;
#define OPEN() mtx_init(&c11, mtx_plain)
#define LOCK() mtx_lock(&c11)
#define UNLOCK() mtx_unlock(&c11)

#elif defined(C11_FLAG)
static atomic_flag flag = ATOMIC_FLAG_INIT;
#define LOCK() while (atomic_flag_test_and_set_explicit(&flag, memory_order_acquire))
#define UNLOCK() atomic_flag_clear_explicit(&flag, memory_order_release)

#elif defined(GCC_COMPARE)
#define LOCK() while (busy || !__sync_bool_compare_and_swap(&busy, 0, 1)) sched_yield()
#define UNLOCK() __sync_lock_release(&busy)

#elif defined(QUEUE)
static atomic_uint drawn, served;
static _Thread_local unsigned mine;
#define LOCK() for (mine = drawn++; served != mine;)
#define UNLOCK() served++

#elif defined(FILE_LOCK)
/* Not modelled. */
#define LOCK() flockfile(stdin)
#define UNLOCK() funlockfile(stdin)

#elif defined(OWN_THREAD)
/* Not modelled either. */
static void *idle(void *unused)
{
    return unused;
}
#define OPEN() pthread_create(&(pthread_t){0}, NULL, idle, NULL)
#define LOCK() pthread_mutex_lock(&mutex)
#define UNLOCK() pthread_mutex_unlock(&mutex)

#elif defined(OWN_THREAD_NO_LOCK)
#define OPEN() pthread_create(&(pthread_t){0}, NULL, (void *(*)(void *))getpid, NULL)
#define LOCK()
#define UNLOCK()

#elif defined(NO_LOCK)
#define LOCK()
#define UNLOCK()

#elif defined(NEVER_UNLOCKED)
#define LOCK() while (__sync_lock_test_and_set(&busy, 1))
#define UNLOCK()

#else
#define LOCK() pthread_mutex_lock(&mutex)
#define UNLOCK() pthread_mutex_unlock(&mutex)
#endif

static int next;

void tickets_open(void)
{
    sem_init(&semaphore, 0, 1);
#ifdef OPEN
    OPEN();
#endif
}

int tickets_take(void)
{
    LOCK();
    int ticket = next;
#ifdef BROKEN
    UNLOCK();
    LOCK();
#endif
    next = ticket + 1;
    UNLOCK();
    return ticket;
}
