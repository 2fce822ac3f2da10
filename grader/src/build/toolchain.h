/* The machine's compilers and valgrind. */
#ifndef HEAPGRADE_BUILD_TOOLCHAIN_H
#define HEAPGRADE_BUILD_TOOLCHAIN_H

#include "assignment/assignment.h"
#include "results/toolchain.h"

/* Fails, saying what to install, unless the program is on PATH. */
bool toolchain_require(const char *program, const char *package, GError **error);
/* Requires each compiler that the assignment's commands name. */
bool toolchain_require_compilers(const Assignment *assignment, GError **error);
/* Changes whenever a compiler, the linker, valgrind or the C library does. */
char *toolchain_digest(void);
/* What a result records. It also shows that the compiler can be started. */
Toolchain *toolchain_describe(const Assignment *assignment, GError **error);

#endif
