/* The functions that -fsanitize=thread makes the student's code call: before each access to memory, at each call and
 * return, and in place of each atomic operation. Outside a schedule they only do what the operation asks. */
#include "probe/threads/points.h"

enum {
    DEEPEST_CHAIN = 64,
    /* A thread's own stack is seldom shared, so only one in this many accesses in a row is a point. */
    LOCAL_ACCESSES_PER_POINT = 256
};

static _Thread_local size_t depth;
static _Thread_local uint64_t chains[DEEPEST_CHAIN];
static _Thread_local unsigned local_accesses;
static _Thread_local HgEvent *last_write;
static _Thread_local Point last_written;

/* ---- Calls ---- */

void __tsan_init(void)
{
}

uint64_t hooks_call_chain(void)
{
    return chains[depth % DEEPEST_CHAIN];
}

void __tsan_func_entry(const void *caller)
{
    uint64_t chain = hooks_call_chain() * 31 + (uintptr_t)caller;
    chains[++depth % DEEPEST_CHAIN] = chain;
    if (scheduled_thread != 0 && scheduler_has_mode(MODE_CALLS))
        log_event(NOTE_CALL, &(Point){.caller = caller});
}

static void leave_function(void)
{
    depth--;
    if (scheduled_thread == 0)
        return;
    hooks_finish_write();
    if (scheduler_has_mode(MODE_CALLS))
        log_event(NOTE_RETURN, &(Point){0});
}

/* A function that forgets its last `return` hands on the result of its last call, and so works in the course's build.
 * This hook runs just then, so it leaves the result's register alone. */
#if defined __x86_64__ || defined __i386__
__attribute__((no_caller_saved_registers, target("general-regs-only"))) void __tsan_func_exit(void)
{
    leave_function();
}
#else
uintptr_t __tsan_func_exit(uintptr_t result)
{
    leave_function();
    return result;
}
#endif

/* ---- Plain accesses ---- */

static int64_t load(const volatile void *address, size_t size)
{
    switch (size) {
    case 1:
        return __atomic_load_n((const volatile int8_t *)address, __ATOMIC_SEQ_CST);
    case 2:
        return __atomic_load_n((const volatile int16_t *)address, __ATOMIC_SEQ_CST);
    case 4:
        return __atomic_load_n((const volatile int32_t *)address, __ATOMIC_SEQ_CST);
    case 8:
        return __atomic_load_n((const volatile int64_t *)address, __ATOMIC_SEQ_CST);
    default:
        return 0;
    }
}

void hooks_finish_write(void)
{
    if (last_write != NULL)
        last_write->b = load(last_written.address, last_written.size);
    last_write = NULL;
}

static void access_memory(uint16_t kind, const void *address, size_t size, const void *caller)
{
    if (scheduled_thread == 0) {
        if (runs_free)
            free_run_shake();
        return;
    }
    if (scheduler_is_local(address)) {
        if (++local_accesses % LOCAL_ACCESSES_PER_POINT == 0)
            scheduler_visit(&(Point){.kind = EVENT_PAUSE, .caller = caller});
        return;
    }
    local_accesses = 0;
    Point point = {kind, address, size, caller};
    scheduler_arrive(&point);
    HgEvent *event = scheduler_pass(&point);
    if (kind == EVENT_READ) {
        event->b = load(address, size);
        return;
    }
    scheduler_changed(address, size, true);
    last_write = event;
    last_written = point;
}

#define ACCESS_HOOKS(size)                                                                                             \
    void __tsan_read##size(const void *address)                                                                        \
    {                                                                                                                  \
        access_memory(EVENT_READ, address, size, CALLER);                                                              \
    }                                                                                                                  \
    void __tsan_write##size(const void *address)                                                                       \
    {                                                                                                                  \
        access_memory(EVENT_WRITE, address, size, CALLER);                                                             \
    }

ACCESS_HOOKS(1)
ACCESS_HOOKS(2)
ACCESS_HOOKS(4)
ACCESS_HOOKS(8)
ACCESS_HOOKS(16)

void __tsan_read_range(const void *address, size_t size)
{
    access_memory(EVENT_READ, address, size, CALLER);
}

void __tsan_write_range(const void *address, size_t size)
{
    access_memory(EVENT_WRITE, address, size, CALLER);
}

void __tsan_vptr_update(const void *address, const void *table)
{
    access_memory(EVENT_WRITE, address, sizeof table, CALLER);
}

/* ---- Atomics: all are sequentially consistent, whatever order the student asks for ---- */

typedef struct {
    Point point;
    HgEvent *event; /* NULL outside a schedule */
} Atomic;

static Atomic begin_atomic(const volatile void *address, size_t size, const void *caller)
{
    Atomic atomic = {{EVENT_ATOMIC_READ, address, size, caller}, NULL};
    if (scheduled_thread != 0) {
        scheduler_arrive(&atomic.point);
        atomic.event = scheduler_pass(&atomic.point);
        atomic.event->b = load(address, size);
    }
    return atomic;
}

static void end_atomic(const Atomic *atomic)
{
    if (atomic->event == NULL)
        return;
    int64_t value = load(atomic->point.address, atomic->point.size);
    if (value == atomic->event->b)
        return;
    atomic->event->kind = EVENT_ATOMIC_WRITE;
    atomic->event->b = value;
    scheduler_changed(atomic->point.address, atomic->point.size, true);
}

/* The memory orders are the hooks' last arguments, and are left undeclared. */
#define UPDATE_HOOK(bits, name, builtin)                                                                               \
    uint##bits##_t __tsan_atomic##bits##_##name(volatile uint##bits##_t *address, uint##bits##_t operand)              \
    {                                                                                                                  \
        Atomic atomic = begin_atomic(address, sizeof operand, CALLER);                                                 \
        uint##bits##_t old = builtin(address, operand, __ATOMIC_SEQ_CST);                                              \
        end_atomic(&atomic);                                                                                           \
        return old;                                                                                                    \
    }

#define COMPARE_HOOK(bits, name)                                                                                       \
    int __tsan_atomic##bits##_##name(volatile uint##bits##_t *address, uint##bits##_t *expected,                       \
                                     uint##bits##_t wanted)                                                            \
    {                                                                                                                  \
        Atomic atomic = begin_atomic(address, sizeof wanted, CALLER);                                                  \
        int done = __atomic_compare_exchange_n(address, expected, wanted, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);  \
        end_atomic(&atomic);                                                                                           \
        return done;                                                                                                   \
    }

#define ATOMIC_HOOKS(bits)                                                                                             \
    uint##bits##_t __tsan_atomic##bits##_load(const volatile uint##bits##_t *address)                                  \
    {                                                                                                                  \
        begin_atomic(address, sizeof *address, CALLER);                                                                \
        return __atomic_load_n(address, __ATOMIC_SEQ_CST);                                                             \
    }                                                                                                                  \
    UPDATE_HOOK(bits, store, __atomic_exchange_n)                                                                      \
    UPDATE_HOOK(bits, exchange, __atomic_exchange_n)                                                                   \
    UPDATE_HOOK(bits, fetch_add, __atomic_fetch_add)                                                                   \
    UPDATE_HOOK(bits, fetch_sub, __atomic_fetch_sub)                                                                   \
    UPDATE_HOOK(bits, fetch_and, __atomic_fetch_and)                                                                   \
    UPDATE_HOOK(bits, fetch_or, __atomic_fetch_or)                                                                     \
    UPDATE_HOOK(bits, fetch_xor, __atomic_fetch_xor)                                                                   \
    UPDATE_HOOK(bits, fetch_nand, __atomic_fetch_nand)                                                                 \
    COMPARE_HOOK(bits, compare_exchange_strong)                                                                        \
    COMPARE_HOOK(bits, compare_exchange_weak)

ATOMIC_HOOKS(8)
ATOMIC_HOOKS(16)
ATOMIC_HOOKS(32)
ATOMIC_HOOKS(64)

void __tsan_atomic_thread_fence(void)
{
    __atomic_thread_fence(__ATOMIC_SEQ_CST);
}

void __tsan_atomic_signal_fence(void)
{
}
