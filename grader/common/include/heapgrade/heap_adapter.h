/* The adapter of every described lab. heapgrade writes a short file that declares the lab's functions, defines the
 * LAB_ macros that call them, and includes this one. It is compiled as C or C++, as the student's code is. */
#ifndef HEAPGRADE_HEAP_ADAPTER_H
#define HEAPGRADE_HEAP_ADAPTER_H

#include "heapgrade/adapter.h"
#include "heapgrade/heap_ops.h"

#include <errno.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HEAP_HIDDEN __attribute__((visibility("hidden")))

/* The linker defines these. */
extern char __ehdr_start[] HEAP_HIDDEN;
extern char _end[] HEAP_HIDDEN;

/* ---- Stopping. A handout may ask for exit or abort, so the student's calls of them come here. ---- */

static __thread jmp_buf hg_lab_stop_point;
static __thread int64_t *hg_lab_values; /* of the step in progress */
static int hg_lab_stopped;

static void hg_lab_stop(int how, int status)
{
    if (hg_lab_values != NULL) {
        hg_lab_values[HEAP_STOP] = how;
        hg_lab_values[HEAP_EXIT_STATUS] = status;
        hg_lab_stopped = 1;
        longjmp(hg_lab_stop_point, 1);
    }
    if (how == HEAP_ABORTED)
        raise(SIGABRT);
    syscall(SYS_exit_group, status);
}

HEAP_HIDDEN void hg_lab_exit(int status) __asm__("exit");
HEAP_HIDDEN void hg_lab_abort(void) __asm__("abort");
HEAP_HIDDEN void hg_lab_assert(const char *claim, const char *file, unsigned line) __asm__("__assert_fail");

void hg_lab_exit(int status)
{
    hg_lab_stop(HEAP_EXITED, status & 0xff);
}

void hg_lab_abort(void)
{
    hg_lab_stop(HEAP_ABORTED, 0);
}

void hg_lab_assert(const char *claim, const char *file, unsigned line)
{
    fprintf(stderr, "%s:%u: assert(%s) failed\n", file, line, claim);
    hg_lab_abort();
}

/* ---- Memory that the course gives: a region, or a break of its own ---- */

static char *hg_lab_start;
static size_t hg_lab_given;
static size_t hg_lab_backed;
static int hg_lab_denied;

static char *hg_lab_first_byte(void)
{
    if (hg_lab_start == NULL)
        hg_lab_start = (char *)hg_break();
    return hg_lab_start;
}

/* Returns the start of the new bytes, or NULL. What was given before a reset keeps its old contents. */
static char *hg_lab_give(int64_t bytes)
{
    char *old_end = hg_lab_first_byte() + hg_lab_given;
    if (bytes < 0 || bytes > (int64_t)LAB_SIZE - (int64_t)hg_lab_given || (hg_lab_denied && bytes > 0)) {
        hg_event(HEAP_EVENT_GIVEN, bytes, -1, 0);
        errno = ENOMEM;
        return NULL;
    }
    hg_lab_given += (size_t)bytes;
    if (hg_lab_given > hg_lab_backed) {
        hg_break_take(hg_lab_given - hg_lab_backed);
        hg_lab_backed = hg_lab_given;
    }
    hg_event(HEAP_EVENT_GIVEN, bytes, hg_address(old_end), 0);
    return old_end;
}

static int64_t hg_lab_init(void)
{
    char *region = NULL;
    if (LAB_RESETS && hg_lab_given > 0) {
        hg_event(HEAP_EVENT_RESET, 0, 0, 0);
        hg_lab_given = 0;
    }
    if (LAB_HAS_REGION) {
        int is_new = hg_lab_backed == 0;
        region = hg_lab_given == 0 ? hg_lab_give(LAB_SIZE) : hg_lab_start;
        /* Nobody promises that a caller's region is zero. */
        if (is_new)
            memset(region, 0xa5, (size_t)LAB_SIZE);
    }
    return LAB_INIT(region, LAB_SIZE);
}

/* ---- The operations ---- */

static int64_t hg_lab_blocks;

/* The first block in use that lies where a copy of `size` bytes from `block` would run into it, or -1. */
static int64_t hg_lab_block_in_reach(int64_t block, size_t size, size_t least)
{
    uintptr_t start = (uintptr_t)hg_block_address(block);
    for (int64_t other = 0; other < hg_lab_blocks && start != 0 && size > least; other++) {
        uintptr_t address = (uintptr_t)hg_block_address(other);
        if (hg_block_is_live(other) && hg_block_size(other) >= least && address >= start + hg_block_size(block) &&
            address - start <= size - least)
            return other;
    }
    return -1;
}

/* Reading past a block seldom crashes. So a neighbour holds a mark for the time of the call, and the mark must not turn
 * up in the new block. */
static void hg_lab_realloc(const HgOp *op, int64_t *value)
{
    static uint64_t marks;
    char *old = (char *)hg_block_address(op->arg[0]);
    uint64_t saved = 0;
    int watches = op->thread == 0 && op->arg[1] > 0 && op->arg[1] < HEAP_IMPOSSIBLE;
    int64_t neighbour = watches ? hg_lab_block_in_reach(op->arg[0], (size_t)op->arg[1], sizeof saved) : -1;
    char *marked = neighbour >= 0 ? (char *)hg_block_address(neighbour) : NULL;
    uint64_t mark = marked != NULL ? ++marks * 0x9e3779b97f4a7c15ULL : 0;
    hg_block_release(op->arg[0]);
    if (marked != NULL) {
        memcpy(&saved, marked, sizeof saved);
        memcpy(marked, &mark, sizeof mark);
    }
    char *moved = (char *)LAB_REALLOC(old, op->arg[1]);
    value[HEAP_RESULT] = hg_address(moved);
    if (marked != NULL && memcmp(marked, &mark, sizeof mark) == 0)
        memcpy(marked, &saved, sizeof saved);
    if (marked != NULL && moved != NULL && moved != old && memcmp(moved + (marked - old), &mark, sizeof mark) == 0)
        value[HEAP_COPIED_PAST] = 1 + neighbour;
    if (moved != NULL && op->arg[1] > 0 && op->arg[1] < HEAP_IMPOSSIBLE)
        hg_block_moved(op->arg[0], moved, (size_t)op->arg[1]);
    else if (moved == NULL && op->arg[1] != 0)
        hg_block_moved(op->arg[0], old, hg_block_size(op->arg[0])); /* It was refused, so it must be as it was. */
}

static void hg_lab_churn(const HgOp *op, int64_t *value)
{
    static unsigned char *held[HEAP_MOST_CHURNED];
    size_t last = (size_t)op->arg[2] - 1;
    for (; value[HEAP_RESULT] < op->arg[0]; value[HEAP_RESULT]++) {
        for (int64_t i = 0; i < op->arg[1]; i++) {
            held[i] = (unsigned char *)LAB_MALLOC(op->arg[2]);
            if (held[i] == NULL)
                return;
            held[i][0] = held[i][last] = (unsigned char)i;
        }
        for (int64_t i = 0; i < op->arg[1]; i++) {
            value[HEAP_CHURN_HARM] |= held[i][0] != (unsigned char)i || held[i][last] != (unsigned char)i;
            (void)LAB_FREE(held[i]);
        }
    }
}

static void hg_lab_allocate(const HgOp *op, int64_t *value)
{
    int is_calloc = op->code == HEAP_CALLOC;
    void *address = is_calloc                 ? LAB_CALLOC(op->arg[1], op->arg[2])
                    : op->code == HEAP_MALLOC ? LAB_MALLOC(op->arg[1])
                                              : LAB_REALLOC(NULL, op->arg[1]);
    value[HEAP_RESULT] = hg_address(address);
    if (op->thread == 0 && op->arg[0] >= hg_lab_blocks)
        hg_lab_blocks = op->arg[0] + 1;
    /* A block of an impossible size is not touched. */
    int is_possible =
        op->arg[1] >= 0 && op->arg[1] < HEAP_IMPOSSIBLE && op->arg[2] >= 0 && op->arg[2] < HEAP_IMPOSSIBLE;
    if (is_calloc)
        hg_block_zeroed(op->arg[0], address, is_possible ? (size_t)(op->arg[1] * op->arg[2]) : 0);
    else
        hg_block_keep(op->arg[0], address, is_possible ? (size_t)op->arg[1] : 0);
}

static int64_t hg_lab_free(const HgOp *op)
{
    int64_t foreign[32] = {0};
    if (op->code == HEAP_FREE_NULL || op->code == HEAP_FREE_FOREIGN)
        return LAB_FREE(op->code == HEAP_FREE_NULL ? NULL : foreign + 16);
    char *address = (char *)hg_block_address(op->arg[0]);
    if (op->code != HEAP_FREE_INSIDE)
        hg_block_release(op->arg[0]);
    /* The request was refused, and free need not take NULL. */
    if (address == NULL)
        return 0;
    if (op->code == HEAP_FILL_FREE)
        memset(address, (int)op->arg[1], hg_block_size(op->arg[0]));
    return LAB_FREE(address + (op->code == HEAP_FREE_INSIDE));
}

static void hg_lab_perform(const HgOp *op, int64_t *value)
{
    switch (op->code) {
    case HEAP_INIT:
        for (int64_t block = 0; LAB_RESETS && block < hg_lab_blocks; block++)
            hg_block_release(block);
        value[HEAP_RESULT] = hg_lab_init();
        break;
    case HEAP_MALLOC:
    case HEAP_CALLOC:
    case HEAP_REALLOC_NULL:
        hg_lab_allocate(op, value);
        break;
    case HEAP_REALLOC:
        if (hg_block_address(op->arg[0]) != NULL)
            hg_lab_realloc(op, value);
        break;
    case HEAP_DENY_MEMORY:
    case HEAP_ALLOW_MEMORY:
        hg_lab_denied = op->code == HEAP_DENY_MEMORY;
        hg_break_fail_after(hg_lab_denied ? 0 : -1);
        hg_mmap_fail(hg_lab_denied);
        break;
    case HEAP_STATISTICS:
        value[HEAP_HEAP_BYTES] = LAB_HEAP_BYTES();
        value[HEAP_FREE_BYTES] = LAB_FREE_BYTES();
        value[HEAP_USED_BLOCKS] = LAB_USED_BLOCKS();
        break;
    case HEAP_CHURN:
        hg_lab_churn(op, value);
        break;
    default:
        value[HEAP_RESULT] = hg_lab_free(op);
    }
}

void hg_adapter_perform(const HgOp *op, int64_t *value)
{
    value[HEAP_DATA_START] = hg_address(__ehdr_start);
    value[HEAP_DATA_END] = hg_address(_end);
    if (hg_lab_stopped)
        return;
    /* A thread that stopped may hold a lock, so it ends the whole run. */
    hg_lab_values = op->thread == 0 ? value : NULL;
    LAB_ERROR = 0;
    if (setjmp(hg_lab_stop_point) == 0)
        hg_lab_perform(op, value);
    value[HEAP_ERROR] = LAB_ERROR;
    hg_lab_values = NULL;
}

#ifdef __cplusplus
}
#endif

#endif
