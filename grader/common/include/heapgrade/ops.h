/* The vocabulary that an assignment's adapter (inside the sandbox) and its
 * suite (outside) share: operations go in, values and events come out. */
#ifndef HEAPGRADE_OPS_H
#define HEAPGRADE_OPS_H

#include <stdint.h>

enum {
    HG_OP_ARGS = 4,
    HG_STEP_VALUES = 12,
    HG_MAX_OPS = 65536,
    HG_MAX_BLOCKS = 16384,
    HG_MAX_EVENTS = 131072,
    HG_MAX_THREADS = 8
};

/* Where the probe's break starts: below 2 GiB, because old code casts pointers
 * to int, and on an odd page, because a real heap promises no more. */
#define HG_BREAK_BASE 0x20001000UL
/* Where it starts in a script with `high_break`: an address that no int can hold. */
#define HG_HIGH_BREAK_BASE (HG_BREAK_BASE + 0x600000000UL)
/* How far that break can rise. */
#define HG_BREAK_SPAN 0x2FFFF000UL

typedef struct {
    uint32_t code;   /* the assignment's own; an index into its HgOpType table */
    uint32_t thread; /* 0 runs alone; neighbouring operations of threads 1 and up run concurrently */
    int64_t arg[HG_OP_ARGS];
} HgOp;

enum {
    HG_EVENT_SBRK = 1,     /* a: increment (brk is logged as one too), b: old break, or -1 on failure */
    HG_EVENT_MMAP,         /* a: length, b: address, or -1 on failure */
    HG_EVENT_MUNMAP,       /* a: length, b: address, c: 0, or -1 on failure */
    HG_EVENT_THREADS = 32, /* this kind and the next 95 belong to the scheduler */
    HG_EVENT_ADAPTER = 128 /* this kind and all above belong to the assignment */
};

typedef struct {
    uint16_t kind;
    uint16_t thread;
    uint32_t step; /* the operation during which it happened; loading counts as step 0 */
    int64_t a, b, c;
} HgEvent;

#endif
