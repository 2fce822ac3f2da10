/* How the hooks and doubles hand the student's thread to the scheduler. */
#ifndef HEAPGRADE_PROBE_THREADS_POINTS_H
#define HEAPGRADE_PROBE_THREADS_POINTS_H

#include "probe/threads/events.h"

#include <stdbool.h>
#include <stddef.h>

/* Only the compiler and the linker call hooks and doubles, so no header declares them. */
#pragma GCC diagnostic ignored "-Wmissing-prototypes"

#define CALLER __builtin_return_address(0)

/* Something that a thread is about to do, and that another thread could come before. */
typedef struct {
    uint16_t kind;
    const volatile void *address;
    size_t size;
    const void *caller;
} Point;

/* The calling thread's number while a schedule holds it, else 0. What follows is only for such a thread. */
extern _Thread_local uint32_t scheduled_thread;

/* Returns when it is the calling thread's turn to try the point. */
void scheduler_arrive(const Point *point);
/* The point cannot be passed yet. Returns when it is worth another try, or false on a timeout. */
bool scheduler_block(const Point *point, bool timed);
/* The thread passes the point. Returns the event, for the caller to complete. */
HgEvent *scheduler_pass(const Point *point);
/* Arrives and passes, if a schedule holds the calling thread. */
void scheduler_visit(const Point *point);
/* The running thread has changed memory, which others may be waiting for. A lock that it takes or gives back is no
 * `progress`, since a loop that polls does that too. */
void scheduler_changed(const volatile void *address, size_t size, bool progress);
/* Is the address on the calling thread's stack? */
bool scheduler_is_local(const volatile void *address);

/* For any thread: the student's code is about to start a thread. */
void scheduler_foreign_thread(void);
/* May a thread outside the schedule really wait? Not when it is alone, since nobody could wake it. */
bool scheduler_has_company(void);
/* Has the schedule asked for this MODE_*? */
bool scheduler_has_mode(uint32_t mode);

/* ---- log.c ---- */

void log_start(void);
/* Never returns NULL: once the log is full, the event is thrown away. */
HgEvent *log_event(uint16_t kind, const Point *point);
/* Logs a note that is never thrown away, and ends the run. */
_Noreturn void log_give_up(uint16_t note, const char *complaint);

/* ---- hooks.c ---- */

/* Completes the event of the calling thread's last write, which has happened by now. */
void hooks_finish_write(void);
/* A number for the chain of calls that the calling thread is in. */
uint64_t hooks_call_chain(void);

/* ---- free_run.c ---- */

void free_run_steps(uint32_t first, uint32_t end);
/* Is the calling thread one of a free run? */
extern _Thread_local bool runs_free;
/* Now and then lets another thread run, so that narrow windows are hit on one core too. */
void free_run_shake(void);

#endif
