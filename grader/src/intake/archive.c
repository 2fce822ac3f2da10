/* An archive is gone through twice: first for its names, sizes and soundness, and then for the members that are wanted.
 */
#include "intake/archive.h"

#include "common/list.h"
#include "intake/content.h"
#include "intake/formats.h"
#include "intake/names.h"
#include "intake/rar.h"
#include "intake/unar.h"

#include <archive.h>
#include <archive_entry.h>

enum {
    MOST_OPENINGS = 64 /* libarchive must start again after each damaged member */
};

struct ArchiveReader {
    GBytes *data;
    GPtrArray *members;
    Listing listing;
    bool without_index;
    bool needs_unar;
    bool uses_unar;
    struct archive *archive;
    guint headers_read;
    guint openings;
};

locale_t archive_use_utf8(void)
{
    static locale_t utf8;
    if (g_once_init_enter(&utf8)) {
        locale_t made = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
        g_once_init_leave(&utf8, made != NULL ? made : LC_GLOBAL_LOCALE);
    }
    return uselocale(utf8);
}

static void close_archive(ArchiveReader *reader)
{
    g_clear_pointer(&reader->archive, archive_read_free);
    reader->headers_read = 0;
}

/* ARCHIVE_OK, ARCHIVE_EOF or a failure. Call it in a UTF-8 locale. */
static int next_header(ArchiveReader *reader, struct archive_entry **entry)
{
    if (reader->archive == NULL && reader->openings++ < MOST_OPENINGS)
        reader->archive = format_open(reader->data, reader->without_index);
    int status = reader->archive != NULL ? archive_read_next_header(reader->archive, entry) : ARCHIVE_FATAL;
    reader->headers_read++;
    return status == ARCHIVE_WARN ? ARCHIVE_OK : status;
}

static uint64_t stored_size_of(struct archive_entry *entry, uint64_t size)
{
    if (archive_entry_sparse_reset(entry) == 0)
        return size;
    uint64_t stored = 0;
    for (la_int64_t offset, length; archive_entry_sparse_next(entry, &offset, &length) == ARCHIVE_OK;)
        stored += (uint64_t)length;
    return MIN(stored, size);
}

static Member *add_member(GPtrArray *members, struct archive_entry *entry, const char *name)
{
    Member *member = members_add(members, name);
    mode_t type = archive_entry_filetype(entry);
    member->size = (uint64_t)MAX(archive_entry_size(entry), 0);
    member->stored_size = stored_size_of(entry, member->size);
    member->is_folder = type == AE_IFDIR;
    member->is_special =
        type == AE_IFCHR || type == AE_IFBLK || type == AE_IFSOCK || (type == AE_IFIFO && member->size == 0);
    member->is_encrypted = archive_entry_is_encrypted(entry) != 0;
    member->link_is_hard = archive_entry_hardlink(entry) != NULL;
    const char *link = member->link_is_hard ? archive_entry_hardlink(entry) : archive_entry_symlink(entry);
    member->link = link != NULL ? g_strndup(link, strnlen(link, PATH_MAX)) : NULL;
    return member;
}

static bool unar_may_help(const ArchiveReader *reader)
{
    Packing packing = content_packing(reader->data);
    return !reader->without_index && (packing == PACKING_ZIP || packing == PACKING_RAR4 || packing == PACKING_7Z);
}

/* libarchive tells a method that it lacks from damage only by its words. */
static bool lacks_method(const ArchiveReader *reader)
{
    const char *words = reader->archive != NULL ? archive_error_string(reader->archive) : NULL;
    return words != NULL && unar_may_help(reader) &&
           g_regex_match_simple("^(?!.*(crypt|passphrase)).*(support|codec)", words, G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

/* A method shows at a member's first byte. That is read apart from the listing, which damage there would end. */
static void try_methods(ArchiveReader *reader, uint64_t member_bytes)
{
    for (guint i = 0; !reader->needs_unar && i < reader->members->len; i++) {
        const Member *member = reader->members->pdata[i];
        g_autoptr(GByteArray) start = g_byte_array_new();
        if (member->size > 0 && member->size <= member_bytes && member->link == NULL && !member->is_encrypted)
            archive_reader_read(reader, member, start, 1);
    }
    close_archive(reader);
    reader->openings = 0;
}

static Listing list_members(ArchiveReader *reader, const char *raw_name, ArchiveBounds left)
{
    struct archive_entry *entry = NULL;
    int status = 0;
    while ((status = next_header(reader, &entry)) == ARCHIVE_OK) {
        int format = archive_format(reader->archive) & ARCHIVE_FORMAT_BASE_MASK;
        const char *name = format == ARCHIVE_FORMAT_RAW ? raw_name : archive_entry_pathname(entry);
        if (name == NULL) {
            /* It is marked as UTF-8, but is not. */
            reader->needs_unar = unar_may_help(reader);
            return LISTING_DAMAGED;
        }
        /* A compressed tar can give each member a name of a megabyte. */
        g_autofree char *bounded = g_strndup(name, strnlen(name, PATH_MAX));
        Member *member = add_member(reader->members, entry, bounded);
        if (format == ARCHIVE_FORMAT_RAW) {
            int64_t size = archive_filter_count(reader->archive) > 1 ? format_measure(reader->archive, left.bytes) : -1;
            if (size < 0)
                return LISTING_DAMAGED;
            member->size = member->stored_size = (uint64_t)size;
        }
        /* A zip passes over a member for free; other formats unpack it to get past. */
        uint64_t cost = format == ARCHIVE_FORMAT_ZIP ? 0 : member->stored_size;
        if (reader->members->len > left.members || cost > left.bytes)
            return LISTING_TOO_LARGE;
        left.bytes -= cost;
    }
    reader->needs_unar = status != ARCHIVE_EOF && lacks_method(reader);
    if (status != ARCHIVE_EOF)
        return LISTING_DAMAGED;
    /* A checksum costs another pass, which the names alone do not need. */
    return left.member_bytes == 0 || format_ends_soundly(reader->data, reader->archive) ? LISTING_WHOLE
                                                                                        : LISTING_DAMAGED;
}

static void list(ArchiveReader *reader, const char *name, ArchiveBounds bounds)
{
    g_autofree char *raw_name = g_strdup(path_base(name));
    if (name_is_archive(raw_name))
        *strrchr(raw_name, '.') = '\0';
    locale_t before = archive_use_utf8();
    reader->listing = list_members(reader, raw_name, bounds);
    uselocale(before);
    close_archive(reader);
}

/* A zip that was cut short can end in a zip that it held, whose index libarchive then takes for its own. */
static bool has_own_index(const ArchiveReader *reader)
{
    const Member *first = list_first(reader->members);
    locale_t before = archive_use_utf8();
    struct archive *archive = format_open(reader->data, true);
    struct archive_entry *entry = NULL;
    bool has_header = archive != NULL && archive_read_next_header(archive, &entry) == ARCHIVE_OK;
    const char *name = has_header ? archive_entry_pathname(entry) : NULL;
    bool is_own = name == NULL || (first != NULL && g_str_has_prefix(first->path, name));
    archive_read_free(archive);
    uselocale(before);
    return is_own;
}

static void list_zip(ArchiveReader *reader, const char *name, ArchiveBounds bounds)
{
    list(reader, name, bounds);
    if (reader->needs_unar || has_own_index(reader))
        return;
    g_ptr_array_set_size(reader->members, 0);
    reader->without_index = true;
    list(reader, name, bounds);
    reader->listing = LISTING_DAMAGED;
}

static void list_rar(ArchiveReader *reader, const char *name, ArchiveBounds bounds)
{
    GBytes *data = reader->data;
    g_auto(RarHeaders) headers = rar_read_headers(data);
    reader->data = headers.unmarked != NULL ? headers.unmarked : data;
    list(reader, name, bounds);
    reader->data = data;
    reader->needs_unar = headers.unmarked != NULL;
    for (guint i = 0; i < MIN(reader->members->len, headers.checksums->len); i++) {
        Member *member = reader->members->pdata[i];
        member->checksum = g_array_index(headers.checksums, gint64, i);
        member->is_encrypted |= member->checksum == RAR_ENCRYPTED;
    }
    if (reader->listing == LISTING_WHOLE && (!headers.has_end || headers.checksums->len != reader->members->len))
        reader->listing = LISTING_DAMAGED;
    /* libarchive loses its way at a comment or an owner's name. */
    reader->needs_unar |= reader->listing == LISTING_DAMAGED && unar_may_help(reader);
    reader->needs_unar &= headers.has_end;
}

static bool list_with_unar(ArchiveReader *reader, ArchiveBounds bounds, GError **error)
{
    bool is_whole = false;
    g_ptr_array_set_size(reader->members, 0);
    if (!unar_list(reader->data, reader->members, &is_whole, error))
        return false;
    reader->listing = is_whole ? LISTING_WHOLE : LISTING_DAMAGED;
    if (reader->members->len > bounds.members)
        reader->listing = LISTING_TOO_LARGE;
    return true;
}

ArchiveReader *archive_reader_new(GBytes *data, const char *name, ArchiveBounds bounds, GError **error)
{
    g_autoptr(ArchiveReader) reader = g_new0(ArchiveReader, 1);
    reader->data = g_bytes_ref(data);
    reader->members = members_new();
    bool is_rar = content_packing(data) == PACKING_RAR4 || content_packing(data) == PACKING_RAR5;
    (is_rar ? list_rar : content_is_zip(data) ? list_zip : list)(reader, name, bounds);
    if (reader->listing == LISTING_WHOLE && unar_may_help(reader))
        try_methods(reader, bounds.member_bytes);
    reader->uses_unar = reader->needs_unar;
    bool is_listed = is_rar && reader->listing != LISTING_DAMAGED;
    if (reader->uses_unar && !((is_listed || list_with_unar(reader, bounds, error)) &&
                               unar_unpack(data, reader->members, bounds.member_bytes, bounds.bytes, error)))
        return NULL;
    members_name(reader->members);
    return g_steal_pointer(&reader);
}

void archive_reader_free(ArchiveReader *reader)
{
    close_archive(reader);
    g_ptr_array_unref(reader->members);
    g_bytes_unref(reader->data);
    g_free(reader);
}

const GPtrArray *archive_reader_members(const ArchiveReader *reader)
{
    return reader->members;
}

Listing archive_reader_listing(const ArchiveReader *reader)
{
    return reader->listing;
}

static bool go_to(ArchiveReader *reader, const Member *member)
{
    locale_t before = archive_use_utf8();
    struct archive_entry *entry = NULL;
    bool is_sound = true;
    while (is_sound && reader->headers_read <= member->index)
        is_sound = next_header(reader, &entry) == ARCHIVE_OK;
    uselocale(before);
    return is_sound;
}

static bool read_on(ArchiveReader *reader, const Member *member, GByteArray *into, uint64_t most)
{
    guint8 block[1 << 16];
    while (into->len < most) {
        la_ssize_t size = archive_read_data(reader->archive, block, MIN(sizeof block, most - into->len));
        /* libarchive leaves out a hole at the end of a sparse file. */
        if (size == 0 && member->stored_size < member->size && into->len < member->size) {
            size = (la_ssize_t)MIN(sizeof block, MIN(most, member->size) - into->len);
            memset(block, 0, (size_t)size);
        }
        /* A zip that is read without its index may not state sizes. */
        if (size <= 0)
            return size == 0 && (into->len == member->size || reader->without_index);
        g_byte_array_append(into, block, (guint)size);
        if (into->len > member->size && !reader->without_index)
            return false;
    }
    return true;
}

bool archive_reader_read(ArchiveReader *reader, const Member *member, GByteArray *into, uint64_t most)
{
    most = MIN(most, G_MAXINT);
    if (member->data != NULL && into->len < MIN(most, member->size))
        g_byte_array_append(into, (const guint8 *)g_bytes_get_data(member->data, NULL) + into->len,
                            (guint)MIN(most, member->size) - into->len);
    if (reader->uses_unar)
        return member->data != NULL;
    if (go_to(reader, member) && read_on(reader, member, into, most))
        return into->len < G_MAXINT && (into->len < member->size || member->checksum < 0 ||
                                        member_has_checksum_of(member, into->data, into->len));
    reader->needs_unar = lacks_method(reader);
    close_archive(reader);
    return false;
}
