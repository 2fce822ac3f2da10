/* The types that an assignment's adapter and its suite share. The suite sends operations into the sandbox, and gets
 * values and events back. */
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

/* Where the break starts. It is below 2 GiB, because old code casts pointers to int. It is on an odd page, because a
 * real heap is aligned to a page and no more. */
#define HG_BREAK_BASE 0x20001000UL
/* How far it can rise in a 32-bit program: 384 MiB. An emulator puts the libraries a little above that. */
#define HG_BREAK_SPAN_32 0x17FFF000UL
/* HG_HIGH_BREAK_BASE, in a 32-bit program. */
#define HG_HIGH_BREAK_BASE_32 (HG_BREAK_BASE + 0xA0000000UL)

/* HG_HIGH_BREAK_BASE is where it starts in a script with `high_break`: an address too high for an int. HG_BREAK_SPAN is
 * how far it can rise. A suite is always a 64-bit program; for the student's program it has hg_break_span(). */
#if __SIZEOF_POINTER__ == 4
#define HG_HIGH_BREAK_BASE HG_HIGH_BREAK_BASE_32
#define HG_BREAK_SPAN HG_BREAK_SPAN_32
#else
#define HG_HIGH_BREAK_BASE (HG_BREAK_BASE + 0x600000000UL)
#define HG_BREAK_SPAN 0x2FFFF000UL
#endif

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
