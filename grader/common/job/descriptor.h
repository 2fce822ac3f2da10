/* A file descriptor that its scope closes: `g_auto(Descriptor) file = open(...)`. */
#ifndef HEAPGRADE_COMMON_JOB_DESCRIPTOR_H
#define HEAPGRADE_COMMON_JOB_DESCRIPTOR_H

#include <dirent.h>
#include <glib.h>
#include <unistd.h>

typedef int Descriptor;
G_DEFINE_AUTO_CLEANUP_FREE_FUNC(Descriptor, close, -1)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(DIR, closedir)

#endif
