/* Owns the break that student code moves, and watches its mappings. The break is
 * mapped page by page at a fixed address, so that runs repeat and overruns fault. */
#include "probe/memory.h"

#include "heapgrade/adapter.h"
#include "probe/host.h"
#include "probe/threads/scheduler.h"

#include <errno.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <valgrind/memcheck.h>

enum {
    PAGE = 4096,
    SLACK = 16,
    MOST_GUARDS = 64,
    LARGE_RISE = 64 << 20,
    LARGEST_HUGE_HEAP = 128 << 20
};

/* For the mappings of a 32-bit program. */
#define LOWEST_MAPPING 0x80000000U
#define HIGHEST_MAPPING 0xB7000000U

static uintptr_t base;
static uintptr_t start;
static uintptr_t top;
static uintptr_t mapped_end;
static uintptr_t slack;
static int64_t rises_left = -1;
static bool mmap_fails;
static uintptr_t last_mapping = HIGHEST_MAPPING;
static uintptr_t guards[MOST_GUARDS];
static size_t guard_count;
static uintptr_t watched_end;
static volatile int64_t pages_touched;

static uintptr_t page_above(uintptr_t address)
{
    return (address + PAGE - 1) & ~(uintptr_t)(PAGE - 1);
}

/* Clearing a large block page by page would be most of a suite's time. The bound keeps the memory that huge pages
 * can add far below any limit. */
static void allow_huge_pages(uintptr_t from, uintptr_t to)
{
    if (to - from >= LARGE_RISE && to - base <= LARGEST_HUGE_HEAP && prctl(PR_SET_THP_DISABLE, 0, 0, 0, 0) == 0)
        madvise((void *)from, to - from, MADV_HUGEPAGE);
}

static bool map_up_to(uintptr_t end)
{
    if (end > mapped_end) {
        void *got = mmap((void *)mapped_end, end - mapped_end, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE, -1, 0);
        if (got != (void *)mapped_end) {
            /* Valgrind and old kernels take the address as a hint. */
            if (got != MAP_FAILED)
                munmap(got, end - mapped_end);
            return false;
        }
        allow_huge_pages(mapped_end, end);
    } else if (end < mapped_end) {
        munmap((void *)end, mapped_end - end);
    }
    mapped_end = end;
    return true;
}

static bool move_break(uintptr_t to)
{
    if (to < start || to > base + HG_BREAK_SPAN || !map_up_to(page_above(to + slack)))
        return false;
    /* As under plain valgrind: the kernel clears new pages, but what lies above the break may be old data. */
    if (to > top)
        (void)VALGRIND_MAKE_MEM_UNDEFINED(top, to + slack - top);
    (void)VALGRIND_MAKE_MEM_NOACCESS(to + slack, mapped_end - to - slack);
    top = to;
    return true;
}

bool memory_start(uint32_t break_offset, bool tight_break, bool high_break)
{
    base = mapped_end = high_break ? HG_HIGH_BREAK_BASE : HG_BREAK_BASE;
    slack = tight_break ? 0 : SLACK;
    start = top = base + break_offset;
    return move_break(start);
}

static void *shift_break(intptr_t increment)
{
    uintptr_t old = top;
    bool moved = increment == 0 || ((increment < 0 || rises_left != 0) && move_break(old + (uintptr_t)increment));
    if (moved && increment > 0 && rises_left > 0)
        rises_left--;
    hg_event(HG_EVENT_SBRK, increment, moved ? (int64_t)old : -1, 0);
    if (!moved)
        errno = ENOMEM;
    return moved ? (void *)old : (void *)-1;
}

void *__wrap_sbrk(intptr_t increment)
{
    scheduler_touch(&top, __builtin_return_address(0));
    return shift_break(increment);
}

int __wrap_brk(void *address)
{
    scheduler_touch(&top, __builtin_return_address(0));
    return shift_break((intptr_t)((uintptr_t)address - top)) == (void *)-1 ? -1 : 0;
}

void *hg_break(void)
{
    return (void *)top;
}

void hg_break_fail_after(int64_t calls)
{
    rises_left = calls;
}

void *hg_break_take(size_t bytes)
{
    uintptr_t old = top;
    if (!move_break(old + bytes))
        host_give_up("left no room above the break");
    return (void *)old;
}

void hg_break_leave_guard(size_t then)
{
    uintptr_t guard = page_above(top + slack);
    hg_break_take(guard + PAGE + then - top);
    if (guard_count < MOST_GUARDS && mprotect((void *)guard, PAGE, PROT_NONE) == 0)
        guards[guard_count++] = guard;
}

void hg_mmap_fail(int failing)
{
    mmap_fails = failing != 0;
}

/* On a 32-bit Linux, mappings lie above 2 GiB, each just below the last. An emulator would put them lower, where their
 * addresses are positive as an int, and so change what some code does. */
static void *place_for_mapping(size_t length)
{
    if (sizeof(void *) > 4 || length > HIGHEST_MAPPING - LOWEST_MAPPING)
        return NULL;
    if (page_above(length) > last_mapping - LOWEST_MAPPING)
        last_mapping = HIGHEST_MAPPING;
    last_mapping -= page_above(length);
    return (void *)last_mapping;
}

static void *map(void *address, size_t length, int protection, int flags, int descriptor, off64_t offset)
{
    if (address == NULL && !(flags & MAP_FIXED) && !mmap_fails)
        address = place_for_mapping(length);
    void *mapping = mmap_fails ? MAP_FAILED : mmap64(address, length, protection, flags, descriptor, offset);
    if (mmap_fails)
        errno = ENOMEM;
    hg_event(HG_EVENT_MMAP, (int64_t)length, hg_address(mapping), 0);
    return mapping;
}

void *__wrap_mmap(void *address, size_t length, int protection, int flags, int descriptor, long offset)
{
    scheduler_touch(&mmap_fails, __builtin_return_address(0));
    return map(address, length, protection, flags, descriptor, offset);
}

void *__wrap_mmap64(void *address, size_t length, int protection, int flags, int descriptor, off64_t offset)
{
    scheduler_touch(&mmap_fails, __builtin_return_address(0));
    return map(address, length, protection, flags, descriptor, offset);
}

int __wrap_munmap(void *address, size_t length)
{
    scheduler_touch(&mmap_fails, __builtin_return_address(0));
    int result = munmap(address, length);
    if (result == 0 && (uintptr_t)address == last_mapping && length <= HIGHEST_MAPPING - last_mapping)
        last_mapping += page_above(length);
    hg_event(HG_EVENT_MUNMAP, (int64_t)length, hg_address(address), result);
    return result;
}

/* Logged as the unmapping and mapping that it amounts to. */
void *__wrap_mremap(void *address, size_t old_length, size_t length, int flags, ...)
{
    va_list arguments;
    va_start(arguments, flags);
    void *target = flags & MREMAP_FIXED ? va_arg(arguments, void *) : NULL;
    va_end(arguments);
    scheduler_touch(&mmap_fails, __builtin_return_address(0));
    void *mapping = mmap_fails ? MAP_FAILED : mremap(address, old_length, length, flags, target);
    if (mmap_fails)
        errno = ENOMEM;
    if (mapping != MAP_FAILED)
        hg_event(HG_EVENT_MUNMAP, (int64_t)old_length, hg_address(address), 0);
    hg_event(HG_EVENT_MMAP, (int64_t)length, hg_address(mapping), 0);
    return mapping;
}

static void on_touch(int number, siginfo_t *fault, void *context)
{
    (void)context;
    uintptr_t page = (uintptr_t)fault->si_addr & ~(uintptr_t)(PAGE - 1);
    bool ours = page >= base && page < watched_end;
    for (size_t i = 0; i < guard_count; i++)
        ours = ours && guards[i] != page;
    if (ours && mprotect((void *)page, PAGE, PROT_READ | PROT_WRITE) == 0)
        pages_touched++;
    else
        signal(number, SIG_DFL);
}

void hg_pages_watch(void)
{
    struct sigaction action = {.sa_sigaction = on_touch, .sa_flags = SA_SIGINFO};
    sigaction(SIGSEGV, &action, NULL);
    pages_touched = 0;
    watched_end = mapped_end;
    mprotect((void *)base, watched_end - base, PROT_NONE);
}

int64_t hg_pages_touched(void)
{
    mprotect((void *)base, mapped_end - base, PROT_READ | PROT_WRITE);
    for (size_t i = 0; i < guard_count; i++)
        mprotect((void *)guards[i], PAGE, PROT_NONE);
    signal(SIGSEGV, SIG_DFL);
    return pages_touched;
}
