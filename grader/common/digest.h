/* Builds cache keys. Each part is added with its length, so that no two lists of parts give one key. */
#ifndef HEAPGRADE_COMMON_DIGEST_H
#define HEAPGRADE_COMMON_DIGEST_H

#include <glib.h>
#include <stdbool.h>

GChecksum *digest_new(void);
void digest_add(GChecksum *digest, const void *data, size_t size);
/* Either may be NULL, which differs from empty. */
void digest_add_text(GChecksum *digest, const char *text);
void digest_add_bytes(GChecksum *digest, GBytes *bytes);
void digest_add_file(GChecksum *digest, const char *path);
/* The names and contents of the files below a folder that `wanted` accepts; NULL accepts all. */
void digest_add_folder(GChecksum *digest, const char *folder, bool (*wanted)(const char *relative));
/* A program's place, size and date, which are much quicker to read than its contents. */
void digest_add_program(GChecksum *digest, const char *path);
char *digest_finish(GChecksum *digest);

#endif
