#include "intake/archive.h"

#include "intake/names.h"

#include <archive.h>
#include <archive_entry.h>

struct ArchiveReader {
    struct archive *archive;
    char *name;
    char *path;
    Member member;
    bool failed;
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

ArchiveReader *archive_reader_new(GBytes *data, const char *name)
{
    /* Not "all": some filters start outside programs, and the streaming zip reader accepts half an upload. */
    static int (*const supports[])(struct archive *) = {
        archive_read_support_filter_gzip,     archive_read_support_filter_bzip2,
        archive_read_support_filter_xz,       archive_read_support_filter_zstd,
        archive_read_support_filter_compress, archive_read_support_format_zip_seekable,
        archive_read_support_format_tar,      archive_read_support_format_7zip,
        archive_read_support_format_rar,      archive_read_support_format_rar5,
        archive_read_support_format_raw,
    };
    ArchiveReader *reader = g_new0(ArchiveReader, 1);
    reader->name = g_strdup(path_base(name));
    if (name_is_archive(reader->name))
        *strrchr(reader->name, '.') = '\0';

    locale_t before = archive_use_utf8();
    reader->archive = archive_read_new();
    for (size_t i = 0; i < G_N_ELEMENTS(supports); i++)
        supports[i](reader->archive);
    gsize size = 0;
    const void *bytes = g_bytes_get_data(data, &size);
    reader->failed = size == 0 || archive_read_open_memory(reader->archive, bytes, size) != ARCHIVE_OK;
    uselocale(before);
    return reader;
}

void archive_reader_free(ArchiveReader *reader)
{
    archive_read_free(reader->archive);
    g_free(reader->name);
    g_free(reader->path);
    g_free(reader);
}

static void describe(ArchiveReader *reader, struct archive_entry *entry, bool is_raw)
{
    const char *raw = is_raw ? reader->name : archive_entry_pathname(entry);
    if (raw == NULL)
        raw = "unnamed";
    const char *hard_link = archive_entry_hardlink(entry);
    mode_t type = archive_entry_filetype(entry);
    bool leaves = false;
    g_free(reader->path);
    reader->path = name_clean(raw, &leaves);
    reader->member = (Member){
        .path = reader->path,
        .leaves = leaves,
        .is_folder = type == AE_IFDIR || *reader->path == '\0' || g_str_has_suffix(raw, "\\"),
        .is_special = type == AE_IFCHR || type == AE_IFBLK || type == AE_IFSOCK ||
                      (type == AE_IFIFO && archive_entry_size(entry) == 0),
        .is_encrypted = archive_entry_is_encrypted(entry) != 0,
        .link = hard_link != NULL ? hard_link : archive_entry_symlink(entry),
        .link_is_hard = hard_link != NULL,
        .size = (uint64_t)MAX(archive_entry_size(entry), 0),
    };
}

const Member *archive_reader_next(ArchiveReader *reader)
{
    if (reader->failed)
        return NULL;
    locale_t before = archive_use_utf8();
    struct archive_entry *entry = NULL;
    int status = archive_read_next_header(reader->archive, &entry);
    bool is_raw = archive_format(reader->archive) == ARCHIVE_FORMAT_RAW;
    /* The raw format takes anything, so it counts only behind a compression filter. */
    bool found =
        (status == ARCHIVE_OK || status == ARCHIVE_WARN) && !(is_raw && archive_filter_count(reader->archive) < 2);
    if (found)
        describe(reader, entry, is_raw);
    uselocale(before);
    reader->failed = !found && status != ARCHIVE_EOF;
    return found ? &reader->member : NULL;
}

bool archive_reader_failed(const ArchiveReader *reader)
{
    return reader->failed;
}

bool archive_reader_read(ArchiveReader *reader, GByteArray *into, uint64_t most)
{
    guint8 block[1 << 16];
    while (into->len < MIN(most, G_MAXINT)) {
        la_ssize_t size = archive_read_data(reader->archive, block, MIN(sizeof block, most - into->len));
        if (size <= 0)
            return size == 0;
        g_byte_array_append(into, block, (guint)size);
    }
    return true;
}

bool archive_reader_seeks(const ArchiveReader *reader)
{
    return (archive_format(reader->archive) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_ZIP;
}
