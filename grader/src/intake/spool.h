/* Writes one student's files to disk, out of a class's archive or a commit, within that student's limits. A placeholder
 * is written for each file that is left out. */
#ifndef HEAPGRADE_INTAKE_SPOOL_H
#define HEAPGRADE_INTAKE_SPOOL_H

#include "common/limits.h"

#include <glib.h>
#include <stdbool.h>

/* Each kind has the limits to itself, so that neither data nor history can crowd out the work. */
typedef enum {
    SPOOLED_WORK,
    SPOOLED_HISTORY,
    SPOOLED_OTHER,
    SPOOLED_KINDS
} SpooledKind;

typedef struct {
    const Limits *limits;
    const char *root;
    const char *home; /* the student's own folder below `root`, or "" */
    uint64_t files[SPOOLED_KINDS];
    uint64_t bytes[SPOOLED_KINDS];
    bool has_gap;
} Spool;

/* Whether the file is to be written. If not, says so on disk. `head` is its first bytes, which may be left empty.
 * Returns false only for a fault of the machine, as the others do. */
bool spool_admit(Spool *spool, const char *path, uint64_t size, GBytes *head, bool *is_admitted, GError **error);
/* A second file of the same path, with other contents, makes it a placeholder. */
bool spool_write(const Spool *spool, const char *path, GBytes *data, GError **error);
bool spool_write_placeholder(const Spool *spool, const char *path, const char *cause, GError **error);
/* Makes the folder that is to hold `path`. */
bool spool_make_room(const Spool *spool, const char *path, GError **error);

#endif
