/* Lets a suite test thread safety. docs/threads.md has an example.
 *
 * In a script, neighbouring operations of threads 1 and up are concurrent. Only one thread runs at a time, and the kit
 * chooses every switch. The model's `judge` sees each run as an ordinary trace. The kit shrinks a failing run, and
 * tells the student what each thread did. */
#ifndef HEAPGRADE_THREADS_H
#define HEAPGRADE_THREADS_H

#include "heapgrade/suite.h"

/* ---- In a rule ---- */

/* Like hg_try, hg_try_generated and hg_try_text, but the script runs under every schedule that can change its outcome,
 * up to a limit. Give a script one concurrent part, with 2 to 4 threads and at most 6 operations. */
void hg_explore(HgRule *rule, HgScript *fixed);
void hg_explore_generated(HgRule *rule, HgScript *generated);
void hg_explore_text(HgRule *rule, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* How many times faster the concurrent part would end if each thread had a processor of its own. Code with a single
 * lock gets about 1. Time is simulated, with one tick for each memory access, so the result is the same on every run.
 * Returns 0 if a run did not end. */
double hg_concurrency(HgRule *rule, const HgScript *script);

/* ---- In a model's judge ---- */

/* Did the run end because no thread could go on? */
bool hg_deadlocked(const HgTrace *trace);
/* As hg_fault_ending, but names the operation that crashed or waits, which need not be the first unfinished one. */
HgFault *hg_fault_thread_ending(HgRule *rule, const char *check, const HgScript *script, const HgTrace *trace);

/* Is there an order of whole operations that explains the trace? Calls `explains` with each order in which every thread
 * keeps its own sequence, until it returns true. `order` holds script->count indices of steps. */
bool hg_any_order(const HgScript *script, bool (*explains)(const size_t *order, void *data), void *data);

/* Does the student's own code give this outcome when whole operations run one after another, in some order? If it does,
 * the threads did no harm, and any fault belongs to another check.
 *
 * `same` compares two outcomes. If it is NULL, each step's values and output are compared. If no order fits and
 * `nearest` is not NULL, *nearest is set to a run without overlap that a report can show. It is valid until the next
 * call. */
bool hg_is_serial(HgRule *rule, const HgScript *script, const HgTrace *trace,
                  bool (*same)(const HgScript *script, const HgTrace *serial, const HgTrace *trace),
                  const HgTrace **nearest);

/* For handouts that forbid operations to overlap. Looks for two operations that were in progress at once and touched
 * the same memory, one of them writing, with no lock between them. Static variables, such as counters, do not count. */
bool hg_find_overlap(const HgTrace *trace, size_t *first_step, size_t *second_step);

#endif
