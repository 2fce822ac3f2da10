/* The student's functions, under the names that renamed.txt gives them. Each may have C or C++ linkage, and may
 * be missing: the lookups give NULL then. */
#ifndef CS234123_STUDENT_H
#define CS234123_STUDENT_H

#include <stddef.h>

#define EITHER_LINKAGE(result, name, parameters, mangled)                                                              \
    __attribute__((weak)) result student_##name parameters;                                                            \
    __attribute__((weak)) result mangled_##name parameters __asm__(mangled)

/* How C++ spells size_t in a function's name. */
#if __SIZEOF_SIZE_T__ == 4
#define SIZE "j"
#else
#define SIZE "m"
#endif

EITHER_LINKAGE(void *, malloc, (size_t), "_Z6malloc" SIZE);
EITHER_LINKAGE(void *, calloc, (size_t, size_t), "_Z6calloc" SIZE SIZE);
EITHER_LINKAGE(void *, realloc, (void *, size_t), "_Z7reallocPv" SIZE);
EITHER_LINKAGE(void, free, (void *), "_Z4freePv");
EITHER_LINKAGE(size_t, num_free_blocks, (void), "_Z16_num_free_blocksv");
EITHER_LINKAGE(size_t, num_free_bytes, (void), "_Z15_num_free_bytesv");
EITHER_LINKAGE(size_t, num_allocated_blocks, (void), "_Z21_num_allocated_blocksv");
EITHER_LINKAGE(size_t, num_allocated_bytes, (void), "_Z20_num_allocated_bytesv");
EITHER_LINKAGE(size_t, num_meta_data_bytes, (void), "_Z20_num_meta_data_bytesv");
EITHER_LINKAGE(size_t, size_meta_data, (void), "_Z15_size_meta_datav");

#define STUDENT(name) (mangled_##name != NULL ? mangled_##name : student_##name)

#endif
