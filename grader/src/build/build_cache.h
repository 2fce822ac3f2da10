/* Keeps what is built once for all students, under a digest of what it was built from. The cache is
 * build/prepared in heapgrade's home, or the user's cache where that cannot be written. */
#ifndef HEAPGRADE_BUILD_BUILD_CACHE_H
#define HEAPGRADE_BUILD_BUILD_CACHE_H

#include <glib.h>
#include <stdbool.h>

/* Fills the empty folder. */
typedef bool BuildCacheMaker(const char *folder, void *data, GError **error);

/* The folder KIND-KEY, made now if it is not there. It appears whole or not at all. */
char *build_cache_get(const char *kind, const char *key, BuildCacheMaker *make, void *data, GError **error);

#endif
