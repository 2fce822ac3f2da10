/* The doubles of the calls that get memory from the system. Modules are linked with --wrap for each. */
#ifndef HEAPGRADE_PROBE_MEMORY_H
#define HEAPGRADE_PROBE_MEMORY_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

#define MEMORY_WRAPPED_NAMES "sbrk brk mmap mmap64 munmap mremap"

bool memory_start(uint32_t break_offset, bool tight_break, bool high_break);

void *__wrap_sbrk(intptr_t increment);
int __wrap_brk(void *address);
void *__wrap_mmap(void *address, size_t length, int protection, int flags, int descriptor, long offset);
void *__wrap_mmap64(void *address, size_t length, int protection, int flags, int descriptor, off64_t offset);
int __wrap_munmap(void *address, size_t length);
void *__wrap_mremap(void *address, size_t old_length, size_t length, int flags, ...);

#endif
