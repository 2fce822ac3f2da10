/* Solaris threads, on top of POSIX ones. Stacks and flags are ignored. */
#ifndef SOLARIS_THREAD_H
#define SOLARIS_THREAD_H

#include <synch.h>

#define THR_BOUND 1
#define THR_NEW_LWP 2

typedef pthread_t thread_t;

static inline int thr_create(void *, size_t, void *(*start)(void *), void *argument, long, thread_t *id)
{
    thread_t unwanted;
    return pthread_create(id != NULL ? id : &unwanted, NULL, start, argument);
}

static inline int thr_join(thread_t id, thread_t *departed, void **status)
{
    if (departed != NULL)
        *departed = id;
    return pthread_join(id, status);
}

static inline thread_t thr_self()
{
    return pthread_self();
}

static inline void thr_yield()
{
    sched_yield();
}

#endif
