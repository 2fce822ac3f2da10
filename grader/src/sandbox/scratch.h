/* Owns the run's scratch folder, and sees that it goes however the run ends. */
#ifndef HEAPGRADE_SANDBOX_SCRATCH_H
#define HEAPGRADE_SANDBOX_SCRATCH_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char *path;
    int lock; /* held while the run lives; a folder that nobody holds is stale */
} Scratch;

/* Makes the folder where programs may run, and where `for_other_user` can reach it. Removes stale ones. */
bool scratch_open(Scratch *scratch, bool for_other_user, GError **error);
void scratch_close(Scratch *scratch);
/* Removes this user's scratch folders in `parent` whose runs have ended. */
void scratch_sweep(const char *parent);

/* From now on, a signal that ends the process first ends its children and sweeps `parent`. */
void interrupt_install(const char *parent);

#endif
