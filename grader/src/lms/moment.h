/* Reads dates and times as people and course systems write them. */
#ifndef HEAPGRADE_LMS_MOMENT_H
#define HEAPGRADE_LMS_MOMENT_H

#include <glib.h>

typedef enum {
    MOMENT_START, /* "23:59" is 23:59:00, and a day alone is its first second */
    MOMENT_END    /* they last to their final second, as a deadline does */
} MomentEdge;

/* `zone` is for a time that names none, or only an abbreviation that this zone uses; it may be NULL. An ambiguous date
 * is an error. */
GDateTime *moment_parse(const char *text, GTimeZone *zone, MomentEdge edge, GError **error);
/* Asia/Singapore, UTC, +08:00 or UTC+8; NULL for anything else. */
GTimeZone *moment_zone(const char *name);

#endif
