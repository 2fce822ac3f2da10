/* Runs 32-bit jobs where the kernel cannot. The server is then a 64-bit program. It confines each job as always, and
 * the job then becomes the emulator, so the sandbox holds the emulator too. */
#ifndef HEAPGRADE_PROBE_EMULATION_H
#define HEAPGRADE_PROBE_EMULATION_H

#include <stdbool.h>

/* With this option and a module's path, the probe performs the script in RECORD_FD. */
#define SCRIPT_OPTION "--script"

typedef struct {
    const char *emulator; /* NULL if nothing is emulated */
    const char *probe;    /* the 32-bit one */
} Emulation;

/* Is it a script or a 32-bit program, on a server that emulates? */
bool emulation_is_needed(const Emulation *emulation, bool is_script, const char *program);
/* Becomes the emulator. It returns, with errno set, only if that fails. */
void emulation_execute(const Emulation *emulation, bool is_script, char **arguments);

#endif
