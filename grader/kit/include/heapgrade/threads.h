/* Thread safety, for suites. A script's neighbouring operations of threads 1 and
 * up run concurrently, one thread at a time, under a schedule that the kit
 * chooses. The model's `judge` sees each run as an ordinary trace; the kit shrinks
 * a failing one and tells its story. See docs/threads.md. */
#ifndef HEAPGRADE_THREADS_H
#define HEAPGRADE_THREADS_H

#include "heapgrade/suite.h"

/* ---- In a rule ---- */

/* As hg_try, hg_try_generated and hg_try_text, under every schedule that can make a difference, up to a
 * budget. Keep a script to one concurrent part, with 2 to 4 threads and at most 6 operations in it. */
void hg_explore(HgRule *rule, HgScript *fixed);
void hg_explore_generated(HgRule *rule, HgScript *generated);
void hg_explore_text(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* How many times faster the concurrent part ends when each thread has a processor of its own and each memory
 * access takes one tick: about 1 under a single lock. It is the same on every run; 0 if a run did not end. */
double hg_concurrency(HgRule *rule, const HgScript *script);

/* ---- In a model's judge ---- */

/* Did the run end because no thread could go on? */
bool hg_deadlocked(const HgTrace *trace);
/* As hg_fault_ending, but names the operation that crashed or waits, which need not be the first unfinished one. */
HgFault *hg_fault_thread_ending(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace);

/* Calls `explains` with each order of the script's steps that keeps every thread's own order, until it agrees.
 * `order` holds script->count indices of steps. */
bool hg_any_order(const HgScript *script, bool (*explains)(const size_t *order, void *data), void *data);

/* Does the student's own code give the same outcome when whole operations run one after another, in some order?
 * So a fault that needs no second thread is not charged again. With a NULL `same`, the outcome is each step's
 * values and output. If not, *nearest (may be NULL) is a serial run to show, valid until the next call. */
bool hg_is_serial(HgRule *rule, const HgScript *script, const HgTrace *trace,
                  bool (*same)(const HgScript *script, const HgTrace *serial, const HgTrace *trace),
                  const HgTrace **nearest);

/* For handouts that forbid operations to overlap. Were two operations in progress at once that touched the same
 * memory, one of them writing, with no lock between them? Static variables, such as counters, are left out. */
bool hg_find_overlap(const HgTrace *trace, size_t *first_step, size_t *second_step);

#endif
