/* Owns one script's run: loads the submission, performs each step, and keeps the record. */
#include "probe/host.h"

#include "heapgrade/adapter.h"
#include "probe/blocks.h"
#include "probe/memory.h"

#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#include <valgrind/valgrind.h>

/* Far from the break and from the student's mappings, so that an overrun does not land in it. */
#if __SIZEOF_POINTER__ == 4
#define RECORD_ADDRESS ((void *)0x14000000UL)
#else
#define RECORD_ADDRESS ((void *)0x500000000UL)
#endif

enum {
    STACK_BYTES = 8 << 20,
    ERROR_ADDRESSES = 4096,
    EXIT_NOT_READY = 125
};

typedef void Perform(const HgOp *op, int64_t *value);

static Record *record;
static uint32_t step_count;
static Perform *perform;
static _Thread_local uint32_t current_step;

Record *host_record(void)
{
    return record;
}

uintptr_t host_module_code(void)
{
    return (uintptr_t)perform;
}

RecordStep *host_current_step(void)
{
    return &record->steps[current_step];
}

int64_t hg_address(const volatile void *pointer)
{
    uintptr_t address = (uintptr_t)pointer;
    return address >= (uintptr_t)-ERROR_ADDRESSES ? (int64_t)(intptr_t)address : (int64_t)address;
}

void hg_event(int kind, int64_t a, int64_t b, int64_t c)
{
    uint32_t index = __atomic_fetch_add(&record->event_count, 1, __ATOMIC_RELAXED);
    if (index < HG_MAX_EVENTS)
        record->events[index] =
            (HgEvent){(uint16_t)kind, (uint16_t)host_current_step()->op.thread, current_step, a, b, c};
}

_Noreturn void host_give_up(const char *complaint)
{
    strncpy(record->complaint, complaint, sizeof record->complaint - 1);
    /* Not fflush: a thread that is stuck may hold the stream's lock. */
    fflush_unlocked(stdout);
    _exit(1);
}

static uint64_t written_to(int descriptor)
{
    off_t position = lseek(descriptor, 0, SEEK_CUR);
    return position > 0 ? (uint64_t)position : 0;
}

/* What may only be looked at while no other thread is inside an operation. */
static void settle(RecordStep *step)
{
    fflush(stdout);
    fflush(stderr);
    step->output_end = written_to(STDOUT_FILENO);
    step->errors_end = written_to(STDERR_FILENO);
    blocks_check(current_step + 1 == step_count);
}

void host_perform(uint32_t index)
{
    current_step = index;
    RecordStep *step = host_current_step();
    HgOp op = step->op;
    step->state = STEP_STARTED;
    perform(&op, step->value);
    step->break_after = hg_address(hg_break());
    if (op.thread == 0)
        settle(step);
    step->memcheck_errors = VALGRIND_COUNT_ERRORS;
    step->state = STEP_DONE;
}

/* Returns the step after the run of concurrent ones that starts at `first`. */
static uint32_t perform_concurrently(uint32_t first)
{
    uint32_t end = first;
    while (end < step_count && record->steps[end].op.thread != 0)
        end++;
    current_step = first;
    scheduler_run(first, end);
    current_step = end - 1;
    RecordStep *last = host_current_step();
    last->state = STEP_STARTED;
    settle(last);
    last->state = STEP_DONE;
    return end;
}

static void *perform_all(void *unused)
{
    for (uint32_t index = 0; index < step_count;) {
        if (record->steps[index].op.thread != 0)
            index = perform_concurrently(index);
        else
            host_perform(index++);
    }
    /* No destructor or exit handler is part of a script. */
    _exit(0);
    return unused;
}

static void load(const char *module)
{
    void *handle = dlopen(module, RTLD_LAZY | RTLD_LOCAL);
    if (handle != NULL)
        *(void **)&perform = dlsym(handle, "hg_adapter_perform");
    if (perform != NULL)
        return;
    const char *cause = dlerror();
    const char *after_path = cause != NULL ? strstr(cause, ": ") : NULL;
    char complaint[sizeof record->complaint];
    snprintf(complaint, sizeof complaint, "could not be loaded%s", after_path != NULL ? after_path : "");
    host_give_up(complaint);
}

static void map_record(void)
{
    struct stat status;
    if (fstat(RECORD_FD, &status) != 0)
        _exit(EXIT_NOT_READY);
    record = mmap(RECORD_ADDRESS, (size_t)status.st_size, PROT_READ | PROT_WRITE, MAP_SHARED, RECORD_FD, 0);
    if (record == MAP_FAILED)
        _exit(EXIT_NOT_READY);
    close(RECORD_FD);
    step_count = record->step_count;
}

static void *idle(void *unused)
{
    pause();
    return unused;
}

/* An empty script loads no student code, so it shows what the machine itself can give. */
static _Noreturn void try_the_machine(void)
{
    pthread_t thread;
    while (record->threads <= HG_MAX_THREADS && pthread_create(&thread, NULL, idle, NULL) == 0)
        record->threads++;
    _exit(0);
}

_Noreturn void host_run(const char *module)
{
    static char output_buffer[1 << 14];
    map_record();
    if (!memory_start(record->break_offset, record->tight_break != 0, record->high_break != 0))
        _exit(EXIT_NOT_READY);
    setvbuf(stdout, output_buffer, _IOFBF, sizeof output_buffer);
    record->ready = 1;
    if (step_count == 0)
        try_the_machine();
    record->steps[0].state = STEP_STARTED;
    load(module);

    if (RUNNING_ON_VALGRIND)
        perform_all(NULL);
    /* A new thread has a clean stack and a clean malloc arena, as a new program has: code that is
     * right by luck there behaves the same here, and is left to Memcheck. */
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    if (pthread_create(&thread, &attributes, perform_all, NULL) != 0) {
        record->ready = 0;
        _exit(EXIT_NOT_READY);
    }
    pthread_join(thread, NULL);
    _exit(0);
}
