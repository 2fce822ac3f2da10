/* The tools that graded a submission. */
#ifndef HEAPGRADE_RESULTS_TOOLCHAIN_H
#define HEAPGRADE_RESULTS_TOOLCHAIN_H

#include "results/record.h"

typedef struct {
    char *compiler;  /* "gcc 12.2.0" */
    char *c_library; /* "glibc 2.36" */
    gint64 word_size;
    char *note; /* for the student: which word size counted and why; or NULL */
} Toolchain;
DECLARE_RECORD(Toolchain, toolchain_type)

#endif
