/* The fallback, for code that the scheduler cannot hold: the script's threads really run at once. */
#include "probe/host.h"
#include "probe/threads/points.h"
#include "probe/threads/scheduler.h"

#include <fcntl.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

enum {
    ACCESSES_PER_YIELD = 8,
    MOST_FREE_STEPS = 256
};

_Thread_local bool runs_free;

static _Thread_local unsigned dice;
static uint32_t first_step, end_step;
/* All threads meet here at the start and at the end. Helgrind cannot follow pthread_join without the C library's debug
 * symbols, which the sandbox hides. */
static pthread_barrier_t meeting;

void free_run_shake(void)
{
    if (rand_r(&dice) % ACCESSES_PER_YIELD == 0)
        sched_yield();
}

static void *run_thread(void *argument)
{
    uint32_t thread = *(const uint32_t *)argument;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    dice = (unsigned)now.tv_nsec;
    pthread_barrier_wait(&meeting);

    runs_free = true;
    for (uint32_t step = first_step; step < end_step; step++) {
        if (host_record()->steps[step].op.thread == thread)
            host_perform(step);
    }
    pthread_barrier_wait(&meeting);
    return NULL;
}

void free_run_steps(uint32_t first, uint32_t end)
{
    first_step = first;
    end_step = end;
    uint32_t count = 0;
    for (uint32_t step = first; step < end; step++) {
        uint32_t thread = host_record()->steps[step].op.thread;
        if (thread > count && thread <= HG_MAX_THREADS)
            count = thread;
    }
    pthread_barrier_init(&meeting, NULL, count + 1);
    uint32_t numbers[HG_MAX_THREADS];
    pthread_t threads[HG_MAX_THREADS];
    for (uint32_t i = 0; i < count; i++) {
        numbers[i] = i + 1;
        if (pthread_create(&threads[i], NULL, run_thread, &numbers[i]) != 0)
            host_give_up("could not be given a thread");
    }
    pthread_barrier_wait(&meeting);
    pthread_barrier_wait(&meeting);
    /* The sandbox does not let valgrind end a thread that is still there at exit. */
    for (uint32_t i = 0; i < count; i++) {
        while (pthread_tryjoin_np(threads[i], NULL) != 0)
            nanosleep(&(struct timespec){.tv_nsec = 100000}, NULL);
    }
    pthread_barrier_destroy(&meeting);
}

/* A line of input is an operation: its code, its thread and its arguments. */
static bool read_op(HgOp *op)
{
    char line[256];
    if (fgets(line, sizeof line, stdin) == NULL)
        return false;
    char *rest = line;
    op->code = (uint32_t)strtoul(rest, &rest, 10);
    op->thread = (uint32_t)strtoul(rest, &rest, 10);
    for (size_t i = 0; i < HG_OP_ARGS; i++)
        op->arg[i] = strtoll(rest, &rest, 10);
    return true;
}

void scheduler_free_run(const char *module)
{
    size_t size = sizeof(Record) + MOST_FREE_STEPS * sizeof(RecordStep);
    /* The sandbox allows no memfd_create, but the current folder is the job's own. */
    int file = open("record", O_RDWR | O_CREAT | O_EXCL, 0600);
    Record *record = MAP_FAILED;
    if (file >= 0 && ftruncate(file, (off_t)size) == 0 && dup2(file, RECORD_FD) == RECORD_FD)
        record = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, RECORD_FD, 0);
    if (record == MAP_FAILED) {
        perror("heapgrade-probe: cannot make a record");
        exit(2);
    }
    while (record->step_count < MOST_FREE_STEPS && read_op(&record->steps[record->step_count].op))
        record->step_count++;
    record->schedule[record->schedule_length++] = TURN(0, MODE_FREE);
    host_run(module);
}
