/* What an assignment's adapter defines, and what the probe offers it. The
 * adapter is linked with the student's code and runs inside the sandbox, so it
 * only calls and observes: it never judges. Usable from C and from C++98. */
#ifndef HEAPGRADE_ADAPTER_H
#define HEAPGRADE_ADAPTER_H

#include "heapgrade/ops.h"

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The adapter defines this: it performs one operation and stores what it saw in
 * value[0..HG_STEP_VALUES), which starts as zeroes. What was stored before a
 * crash is kept, so store a returned pointer before using it. */
void hg_adapter_perform(const HgOp *op, int64_t *value);

/* Adds an event of kind HG_EVENT_ADAPTER or above to the current step. */
void hg_event(int kind, int64_t a, int64_t b, int64_t c);

/* Live blocks, by number. The probe fills each with a pattern of its own and,
 * after every operation, checks that all still hold theirs; a change becomes the
 * step's damage. Of a block above 64 KiB, both ends and a sample are filled.
 * With a NULL address, keep and zeroed record a dead block, and moved does nothing. */
void hg_block_keep(int64_t block, void *address, size_t size);
/* As hg_block_keep, after checking that the block is all zeroes. */
void hg_block_zeroed(int64_t block, void *address, size_t size);
/* As hg_block_keep, after checking that the old contents came along. */
void hg_block_moved(int64_t block, void *address, size_t size);
/* Stops watching a block: call it before the student's free. The address and size stay known. */
void hg_block_release(int64_t block);
void *hg_block_address(int64_t block);
size_t hg_block_size(int64_t block);
int hg_block_is_live(int64_t block);

/* The break that the student's sbrk and brk move. Like Linux's, new memory is
 * zero, the rest of its page is accessible, and the pages above are not. */
void *hg_break(void);
/* Lets the break rise `calls` more times and then refuses; a negative number lifts the limit. */
void hg_break_fail_after(int64_t calls);
/* Someone else takes `bytes` from the break. Returns their start; keep them as a block to watch them. */
void *hg_break_take(size_t bytes);
/* Someone else takes the rest of the page, an inaccessible page and `then` more bytes. */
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
