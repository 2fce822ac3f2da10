/* What the doubles of the C and C++ libraries share. */
#ifndef HEAPGRADE_PROBE_THREADS_LIBRARY_H
#define HEAPGRADE_PROBE_THREADS_LIBRARY_H

#include "probe/threads/points.h"

/* The calling thread is about to write to standard output. */
void library_print(const void *caller);
/* malloc, for a thread that a schedule holds. */
void *library_allocate(size_t size, const void *caller);
/* Frees memory from malloc or new, and returns true, if a schedule holds the calling thread. */
bool library_retire(void *memory, const void *caller);

/* The address of a symbol of libstdc++, which the module has loaded and the probe has not. */
void *library_cxx_symbol(const char *name, void **cache);
#define CXX_SYMBOL(name)                                                                                               \
    __extension__({                                                                                                    \
        static void *cache;                                                                                            \
        library_cxx_symbol(#name, &cache);                                                                             \
    })
#define CXX_FUNCTION(result, name, ...) ((result(*)(__VA_ARGS__))CXX_SYMBOL(name))

#endif
