/* The names in wrapped.h that C++ spells differently in a 32-bit program, where size_t is an unsigned int. */
#ifndef HEAPGRADE_PROBE_THREADS_WRAPPED_32_H
#define HEAPGRADE_PROBE_THREADS_WRAPPED_32_H

#define THREAD_INSTRUMENTED_WRAPPED_NAMES_32                                                                           \
    "_Znwj _Znaj _ZdlPvj _ZdaPvj _ZNSo5writeEPKci "                                                                    \
    "_ZSt16__ostream_insertIcSt11char_traitsIcEERSt13basic_ostreamIT_T0_ES6_PKS3_i"

#endif
