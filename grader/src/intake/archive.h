/* Reads archives with libarchive, member by member, whatever their names claim. */
#ifndef HEAPGRADE_INTAKE_ARCHIVE_H
#define HEAPGRADE_INTAKE_ARCHIVE_H

#include <glib.h>
#include <locale.h>
#include <stdbool.h>
#include <stdint.h>

/* libarchive spells names in the thread's locale, and drops those that it cannot. Returns the locale to restore. */
locale_t archive_use_utf8(void);

typedef struct ArchiveReader ArchiveReader;

typedef struct {
    const char *path; /* as name_clean gives it */
    bool leaves;      /* its name was absolute or held ".." */
    bool is_folder;
    bool is_special; /* a device or a pipe */
    bool is_encrypted;
    const char *link;  /* what it links to, or NULL */
    bool link_is_hard; /* then `link` starts at the archive's root */
    uint64_t size;     /* as declared; 0 if it is not */
} Member;

/* `name` names the one member of a file that is only compressed. `data` must outlive the reader. */
ArchiveReader *archive_reader_new(GBytes *data, const char *name);
void archive_reader_free(ArchiveReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ArchiveReader, archive_reader_free)

/* The next member, valid until the next call; NULL at the end and where the archive is damaged. */
const Member *archive_reader_next(ArchiveReader *reader);
/* Whether a member can be passed over without unpacking it. */
bool archive_reader_seeks(const ArchiveReader *reader);
/* Whether the members ended at damage. */
bool archive_reader_failed(const ArchiveReader *reader);
/* Appends the member's next bytes until `into` holds `most` or the member ends. False if it is damaged. */
bool archive_reader_read(ArchiveReader *reader, GByteArray *into, uint64_t most);

#endif
