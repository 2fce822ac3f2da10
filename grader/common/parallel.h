/* Spreads work over threads. */
#ifndef HEAPGRADE_COMMON_PARALLEL_H
#define HEAPGRADE_COMMON_PARALLEL_H

#include <glib.h>
#include <stdbool.h>

/* Does item `index` on the thread numbered `worker`, which is below the number of workers. */
typedef bool ParallelWork(void *data, guint index, guint worker, GError **error);

/* Starts the items in order. After the first error it starts no more. */
bool parallel_for(guint count, guint workers, ParallelWork *work, void *data, GError **error);
/* The cores that this process may use. */
guint parallel_cores(void);

#endif
