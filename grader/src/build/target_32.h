/* How this machine builds 32-bit x86 programs. On x86-64 its own compilers do; elsewhere, cross compilers. */
#ifndef HEAPGRADE_BUILD_TARGET_32_H
#define HEAPGRADE_BUILD_TARGET_32_H

/* What comes before the name of each tool, and after gcc or g++ in the name of its package. */
#ifdef __x86_64__
#define TARGET_32_PREFIX ""
#define TARGET_32_PACKAGE "-multilib"
#else
#define TARGET_32_PREFIX "i686-linux-gnu-"
#define TARGET_32_PACKAGE "-i686-linux-gnu"
#endif

#endif
