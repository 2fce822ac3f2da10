/* Watches the contents of live blocks; the adapter's side is in heapgrade/adapter.h. */
#ifndef HEAPGRADE_PROBE_BLOCKS_H
#define HEAPGRADE_PROBE_BLOCKS_H

#include <stdbool.h>

/* Records the first changed block as the current step's damage. On a large heap, unless `all`, it checks a share. */
void blocks_check(bool all);

#endif
