/* The Solaris locks that the handout names, on top of POSIX ones. As on Solaris,
 * a mutex that is all zeroes is ready for use. */
#ifndef SOLARIS_SYNCH_H
#define SOLARIS_SYNCH_H

#include <errno.h>
#include <pthread.h>
#include <semaphore.h>

#define USYNC_THREAD 0
#define USYNC_PROCESS 1
#define DEFAULTMUTEX PTHREAD_MUTEX_INITIALIZER

typedef pthread_mutex_t mutex_t;
typedef sem_t sema_t;

static inline int mutex_init(mutex_t *mutex, int, void *)
{
    return pthread_mutex_init(mutex, NULL);
}

static inline int mutex_lock(mutex_t *mutex)
{
    return pthread_mutex_lock(mutex);
}

static inline int mutex_trylock(mutex_t *mutex)
{
    return pthread_mutex_trylock(mutex);
}

static inline int mutex_unlock(mutex_t *mutex)
{
    return pthread_mutex_unlock(mutex);
}

static inline int mutex_destroy(mutex_t *mutex)
{
    return pthread_mutex_destroy(mutex);
}

static inline int sema_init(sema_t *semaphore, unsigned int count, int, void *)
{
    return sem_init(semaphore, 0, count) == 0 ? 0 : errno;
}

static inline int sema_wait(sema_t *semaphore)
{
    return sem_wait(semaphore) == 0 ? 0 : errno;
}

static inline int sema_trywait(sema_t *semaphore)
{
    return sem_trywait(semaphore) == 0 ? 0 : EBUSY;
}

static inline int sema_post(sema_t *semaphore)
{
    return sem_post(semaphore) == 0 ? 0 : errno;
}

static inline int sema_destroy(sema_t *semaphore)
{
    return sem_destroy(semaphore) == 0 ? 0 : errno;
}

#endif
