/* Runs the concurrent part of a script, one thread at a time.
 *
 * Each of the script's threads is a real one, so thread-locals, errno and lock owners behave as usual. All but one
 * sleep on a futex. At each point the running thread asks `choose` who goes next; if that is another, it wakes that
 * one and sleeps. So only one thread ever uses the state in this file. The main thread sleeps until all are done. */
#include "probe/threads/scheduler.h"

#include "probe/host.h"
#include "probe/threads/spinning.h"

#include <errno.h>
#include <linux/futex.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    MAIN_THREAD = 0,
    /* Off the schedule, a thread gives way after this many points, so that any kind of waiting loop ends. */
    QUANTUM = 4096,
    MOST_POINTS_WITHOUT_PROGRESS = 1000000,
    MOST_POINTS = 20000000
};

typedef enum {
    FINISHED,
    READY,
    BLOCKED,
    BLOCKED_WITH_TIMEOUT
} ThreadState;

typedef struct {
    ThreadState state;
    bool started;
    atomic_uint woken;
    uintptr_t awaited;
    uintptr_t stack_top;
    SpinWatch watch;
} Thread;

_Thread_local uint32_t scheduled_thread;

static Thread threads[HG_MAX_THREADS + 1];
static uint32_t first_step, end_step;
static uint32_t running;
static uint32_t turn_index, turn_points;
static uint32_t points, points_in_a_row, points_without_progress;
static bool gives_way;
static bool lockstep;
static atomic_bool company;

bool scheduler_has_mode(uint32_t mode)
{
    const Record *record = host_record();
    for (uint32_t i = 0; i < record->schedule_length && TURN_THREAD(record->schedule[i]) == 0; i++) {
        if (TURN_POINTS(record->schedule[i]) == mode)
            return true;
    }
    return false;
}

/* ---- Choosing ---- */

static uint32_t current_turn(void)
{
    const Record *record = host_record();
    return turn_index < record->schedule_length ? record->schedule[turn_index] : 0;
}

static void end_turn(void)
{
    turn_index++;
    turn_points = 0;
}

static uint32_t follow_schedule(void)
{
    for (; turn_index < host_record()->schedule_length; end_turn()) {
        uint32_t thread = TURN_THREAD(current_turn());
        if (thread != MAIN_THREAD && thread <= HG_MAX_THREADS && threads[thread].state == READY)
            return thread;
    }
    return MAIN_THREAD;
}

/* The first such thread, going round from the running one, or from the one after it. */
static uint32_t find_thread(ThreadState state, bool spinning_too)
{
    for (uint32_t i = 0; i <= HG_MAX_THREADS; i++) {
        uint32_t thread = (running + gives_way + i) % (HG_MAX_THREADS + 1);
        if (threads[thread].state == state && (spinning_too || !threads[thread].watch.spinning))
            return thread;
    }
    return MAIN_THREAD;
}

static uint32_t choose(void)
{
    /* What looks like spinning may be work, so when a quantum ends, those threads are next in line too. */
    bool quantum_over = points_in_a_row >= QUANTUM;
    gives_way |= quantum_over;
    uint32_t next = follow_schedule();
    if (next == MAIN_THREAD)
        next = find_thread(READY, quantum_over);
    if (next == MAIN_THREAD)
        next = find_thread(READY, true);
    /* Time passes only when nothing else can happen. */
    if (next == MAIN_THREAD)
        next = find_thread(BLOCKED_WITH_TIMEOUT, true);
    if (next == MAIN_THREAD && find_thread(BLOCKED, true) != MAIN_THREAD)
        log_give_up(NOTE_DEADLOCK, WAITS_FOR_EVER ": no thread can go on");
    if (next != running || quantum_over)
        points_in_a_row = 0;
    gives_way = false;
    return next;
}

/* ---- Switching ---- */

static void sleep_until_woken(Thread *self)
{
    while (atomic_exchange(&self->woken, 0) == 0)
        syscall(SYS_futex, &self->woken, FUTEX_WAIT_PRIVATE, 0, NULL, NULL, 0);
}

static void *thread_main(void *argument);

static void wake(Thread *thread)
{
    if (thread->started) {
        atomic_store(&thread->woken, 1);
        syscall(SYS_futex, &thread->woken, FUTEX_WAKE_PRIVATE, 1, NULL, NULL, 0);
        return;
    }
    thread->started = true;
    pthread_t id;
    if (pthread_create(&id, NULL, thread_main, thread) != 0)
        log_give_up(NOTE_NO_THREAD, "used up the memory or the processes that a new thread needs");
}

static void reschedule(void)
{
    uint32_t self = running;
    uint32_t next = choose();
    if (next == self)
        return;
    int students_errno = errno;
    running = next;
    wake(&threads[next]);
    sleep_until_woken(&threads[self]);
    errno = students_errno;
}

/* ---- Points ---- */

void scheduler_arrive(const Point *point)
{
    SpinWatch *watch = &threads[running].watch;
    hooks_finish_write();
    spin_observe(watch, point, hooks_call_chain());
    if (watch->spinning)
        log_event(NOTE_SPINNING, point);
    reschedule();
}

bool scheduler_block(const Point *point, bool timed)
{
    Thread *self = &threads[running];
    log_event(NOTE_BLOCKED, point)->b = point->kind;
    self->state = timed ? BLOCKED_WITH_TIMEOUT : BLOCKED;
    self->awaited = (uintptr_t)point->address;
    reschedule();
    bool woken = self->state == READY;
    self->state = READY;
    return woken;
}

HgEvent *scheduler_pass(const Point *point)
{
    if (++points > MOST_POINTS || ++points_without_progress > MOST_POINTS_WITHOUT_PROGRESS)
        log_give_up(NOTE_ENDLESS, "went round a loop that never ends");
    if (TURN_THREAD(current_turn()) == running && ++turn_points == TURN_POINTS(current_turn()))
        end_turn();
    points_in_a_row++;
    gives_way = lockstep || point->kind == EVENT_YIELD;
    return log_event(point->kind, point);
}

void scheduler_visit(const Point *point)
{
    if (scheduled_thread == 0)
        return;
    scheduler_arrive(point);
    scheduler_pass(point);
    if (point->kind == EVENT_CHANGE || point->kind == EVENT_SYSTEM)
        scheduler_changed(point->address, point->size, true);
}

void scheduler_touch(const void *object, const void *caller)
{
    scheduler_visit(&(Point){EVENT_SYSTEM, object, 1, caller});
}

void scheduler_changed(const volatile void *address, size_t size, bool progress)
{
    for (uint32_t i = 1; i <= HG_MAX_THREADS; i++) {
        Thread *other = &threads[i];
        if (i == running || other->state == FINISHED)
            continue;
        spin_disturb(&other->watch, (uintptr_t)address, size);
        if (other->awaited - (uintptr_t)address < size)
            other->state = READY;
    }
    if (progress) {
        spin_forget(&threads[running].watch);
        points_without_progress = 0;
    }
}

bool scheduler_is_local(const volatile void *address)
{
    return (uintptr_t)address >= (uintptr_t)__builtin_frame_address(0) &&
           (uintptr_t)address < threads[running].stack_top;
}

/* ---- Threads ---- */

static void perform(uint32_t step)
{
    spin_forget(&threads[running].watch);
    points_without_progress = 0;
    Point begin = {.kind = EVENT_BEGIN};
    scheduler_arrive(&begin);
    scheduler_pass(&begin)->step = step;

    host_perform(step);

    hooks_finish_write();
    log_event(NOTE_END, &begin)->step = step;
    if (current_turn() == TURN(running, WHOLE_OPERATION))
        end_turn();
}

/* It never returns, since a thread's exit would run destructors outside the schedule. */
static void *thread_main(void *argument)
{
    Thread *self = argument;
    self->stack_top = (uintptr_t)__builtin_frame_address(0);
    scheduled_thread = (uint32_t)(self - threads);
    for (;;) {
        for (uint32_t step = first_step; step < end_step; step++) {
            if (host_record()->steps[step].op.thread == scheduled_thread)
                perform(step);
        }
        self->state = FINISHED;
        reschedule();
    }
    return NULL;
}

static _Noreturn void give_up_on_foreign_threads(void)
{
    log_give_up(NOTE_OWN_THREADS, "starts threads of its own, which the scheduler cannot hold");
}

void scheduler_foreign_thread(void)
{
    if (scheduled_thread != 0)
        give_up_on_foreign_threads();
    company = true;
}

bool scheduler_has_company(void)
{
    return company;
}

void scheduler_run(uint32_t first, uint32_t end)
{
    if (scheduler_has_mode(MODE_FREE)) {
        company = true;
        free_run_steps(first, end);
        return;
    }
    if (company)
        give_up_on_foreign_threads();

    /* An arena for each thread would cost more than the whole run. */
    mallopt(M_ARENA_MAX, 1);
    log_start();
    lockstep = scheduler_has_mode(MODE_LOCKSTEP);
    first_step = first;
    end_step = end;
    threads[MAIN_THREAD].started = true;
    for (uint32_t step = first; step < end; step++) {
        uint32_t thread = host_record()->steps[step].op.thread;
        if (thread <= HG_MAX_THREADS)
            threads[thread].state = READY;
    }
    reschedule();
}
