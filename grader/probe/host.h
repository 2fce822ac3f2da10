/* The script host: loads a submission and performs one script, in a child of
 * the probe's server that is already confined. */
#ifndef HEAPGRADE_PROBE_HOST_H
#define HEAPGRADE_PROBE_HOST_H

#include "probe/record.h"

#include <stddef.h>

/* Performs the script in RECORD_FD with the shared object at `module`, and exits. */
_Noreturn void host_run(const char *module);

/* For the other parts of the child. */
Record *host_record(void);
/* An address in the module's code. */
uintptr_t host_module_code(void);
/* The step that the calling thread is performing. */
RecordStep *host_current_step(void);
/* Performs one step on the calling thread. */
void host_perform(uint32_t index);
/* Ends the run; the text completes "the operation ...", as in "would wait for ever". */
_Noreturn void host_give_up(const char *complaint);

/* The scheduler defines this: performs steps [first, end), whose threads are 1 and up. */
void scheduler_run(uint32_t first, uint32_t end);

#endif
