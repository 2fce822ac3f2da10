/* The functions that modules reach through the scheduler's doubles, for the linker's --wrap. */
#ifndef HEAPGRADE_PROBE_THREADS_WRAPPED_H
#define HEAPGRADE_PROBE_THREADS_WRAPPED_H

/* In every module: locks.c and waits.c. */
#define THREAD_WRAPPED_NAMES ""

/* Only in modules built with -fsanitize=thread: library.c and library_cxx.c. */
#define THREAD_INSTRUMENTED_WRAPPED_NAMES ""

#endif
