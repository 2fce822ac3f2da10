/* The adapter is the part of an assignment that calls the student's functions. It is linked with the student's code and
 * runs inside the sandbox. Nothing there can be trusted, so it only calls and records; the suite judges.
 *
 * This header has the one function that an adapter must define, and the helpers that the probe (the program that runs
 * it) offers. It can be used from C and from C++98. */
#ifndef HEAPGRADE_ADAPTER_H
#define HEAPGRADE_ADAPTER_H

#include "heapgrade/ops.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* You define this function. It performs one operation, and stores what it saw in `value`, an array of HG_STEP_VALUES
 * zeroes. Values survive a crash, so store a returned pointer before you use it. */
void hg_adapter_perform(const HgOp *op, int64_t *value);

/* A pointer as a value. A cast will not do in a 32-bit program, where it makes the upper half of memory negative.
 * (void *)-1 and its neighbours, which stand for errors, are negative in either word size. */
int64_t hg_address(const volatile void *pointer);

/* Records an event of your own in the current step. `kind` must be HG_EVENT_ADAPTER or above. */
void hg_event(int kind, int64_t a, int64_t b, int64_t c);

/* Starts to watch a block that the student's code has returned. `block` is its number in the script.
 *
 * The probe fills the block with a pattern, and checks the pattern after every operation. A change is recorded as that
 * step's `damage`. Of a block above 64 KiB, only both ends and a sample are filled.
 *
 * If `address` is NULL, hg_block_keep and hg_block_zeroed record the block as not live, and hg_block_moved does
 * nothing. */
void hg_block_keep(int64_t block, void *address, size_t size);
/* For calloc: checks that the block is all zeroes, and then watches it. */
void hg_block_zeroed(int64_t block, void *address, size_t size);
/* For realloc: checks that the old contents are at the new address, and then watches the block there. */
void hg_block_moved(int64_t block, void *address, size_t size);
/* Stops watching a block: call it before the student's free. The address and size stay known. */
void hg_block_release(int64_t block);
void *hg_block_address(int64_t block);
size_t hg_block_size(int64_t block);
int hg_block_is_live(int64_t block);

/* The program break that the student's sbrk and brk move. It acts like Linux's: new memory is zero, the rest of the
 * last page can be used, and the pages above cannot. */
void *hg_break(void);
/* Lets the break rise `calls` more times and then refuses; a negative number lifts the limit. */
void hg_break_fail_after(int64_t calls);
/* Acts as another library that takes `bytes` from sbrk, and returns their start. Pass that to hg_block_keep to see
 * whether the student's code changes them. */
void *hg_break_take(size_t bytes);
/* Acts as another library that takes the rest of the page, then a page that crashes when touched, then `then` more
 * bytes. */
void hg_break_leave_guard(size_t then);
/* Makes the student's mmap fail, or work again. */
void hg_mmap_fail(int failing);

/* Counts the distinct pages below the break that are touched between the two calls. */
void hg_pages_watch(void);
int64_t hg_pages_touched(void);

#ifdef __cplusplus
}
#endif

#endif
