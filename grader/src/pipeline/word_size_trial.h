/* Finds out whether this machine can grade 32-bit code. */
#ifndef HEAPGRADE_PIPELINE_WORD_SIZE_TRIAL_H
#define HEAPGRADE_PIPELINE_WORD_SIZE_TRIAL_H

#include <glib.h>

/* "natively" or "under qemu-i386"; or NULL, with an error that names the package to install. */
const char *word_size_32_support(GError **error);

#endif
