/* The probe for 32-bit code. It is built on first use and not by `make`, because most machines lack the compiler for
 * it until someone grades an assignment that needs it. */
#ifndef HEAPGRADE_BUILD_PROBE_32_H
#define HEAPGRADE_BUILD_PROBE_32_H

#include <glib.h>
#include <stdbool.h>

/* Fails, naming the package to install, unless a 32-bit C program can be built; with `cxx`, a C++ one. */
bool probe_32_require_compilers(bool cxx, GError **error);
/* The program's path. */
char *probe_32_get(GError **error);

#endif
