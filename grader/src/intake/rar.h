/* Reads from a RAR's headers what libarchive keeps to itself: it does not compare the checksum of a stored member,
 * takes an archive that was cut between two members for a whole one, and will not even list a solid RAR 4. */
#ifndef HEAPGRADE_INTAKE_RAR_H
#define HEAPGRADE_INTAKE_RAR_H

#include <glib.h>
#include <stdbool.h>

/* In place of a checksum. The last matches nothing: libarchive gives wrong bytes for a member that repeats another. */
#define RAR_NO_CHECKSUM (-1)
#define RAR_ENCRYPTED (-2)
#define RAR_REPEAT G_MAXINT64

typedef struct {
    GArray *checksums; /* gint64: each member's CRC-32 */
    bool has_end;      /* and no further volume */
    GBytes *unmarked;  /* for a solid RAR 4, a copy without that mark, good for listing only; else NULL */
} RarHeaders;

RarHeaders rar_read_headers(GBytes *data);
void rar_headers_clear(RarHeaders *headers);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(RarHeaders, rar_headers_clear)

#endif
