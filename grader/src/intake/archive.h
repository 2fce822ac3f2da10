/* Lists an archive and reads its members, whatever its name claims. */
#ifndef HEAPGRADE_INTAKE_ARCHIVE_H
#define HEAPGRADE_INTAKE_ARCHIVE_H

#include "intake/member.h"

#include <locale.h>

/* libarchive spells names in the thread's locale, and drops those that it cannot. Returns the locale to restore. */
locale_t archive_use_utf8(void);

typedef struct {
    uint64_t members;
    uint64_t bytes;        /* that may be unpacked in all, also just to get past a member */
    uint64_t member_bytes; /* no larger member will be read */
} ArchiveBounds;

typedef enum {
    LISTING_WHOLE,
    LISTING_DAMAGED,
    LISTING_TOO_LARGE /* the last member that is listed passes a bound */
} Listing;

typedef struct ArchiveReader ArchiveReader;

/* `name` names the one member of a file that is only compressed. Returns NULL only for a fault of the machine. */
ArchiveReader *archive_reader_new(GBytes *data, const char *name, ArchiveBounds bounds, GError **error);
void archive_reader_free(ArchiveReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ArchiveReader, archive_reader_free)

const GPtrArray *archive_reader_members(const ArchiveReader *reader);
Listing archive_reader_listing(const ArchiveReader *reader);
/* Appends the member's next bytes until `into` holds `most` or the member ends. False if it is damaged, which shows at
 * its end at the latest. Members must be read in their order. */
bool archive_reader_read(ArchiveReader *reader, const Member *member, GByteArray *into, uint64_t most);

#endif
