/* Lists and unpacks the archive of a whole class. One submission in it must not be able to spoil the others. */
#include "intake/intake.h"

#include "common/error.h"
#include "common/files.h"
#include "intake/archive.h"
#include "intake/tree.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

enum {
    /* A class may have this many times the files of one submission, and unpack to this many times its own size. */
    CLASS_FACTOR = 30,
    PIECE_BYTES = 1 << 20
};

typedef struct {
    uint64_t entries;
    uint64_t bytes;
} Allowance;

static Allowance class_allowance(const Limits *limits, GBytes *archive)
{
    return (Allowance){(uint64_t)limits->archive_entries * CLASS_FACTOR,
                       ((uint64_t)limits->archive_mb << 20) + (uint64_t)g_bytes_get_size(archive) * CLASS_FACTOR};
}

static bool spend(Allowance *left, uint64_t entries, uint64_t bytes)
{
    if (entries > left->entries || bytes > left->bytes)
        return false;
    left->entries -= entries;
    left->bytes -= bytes;
    return true;
}

static bool is_plain_file(const Member *member)
{
    return !member->is_folder && !member->is_special && !member->leaves && member->link == NULL;
}

static bool is_oversized(const Limits *limits, const Member *member)
{
    return member->size > (uint64_t)limits->archive_mb << 20;
}

/* A zip passes over a member for free; other formats unpack it to get past. */
static uint64_t cost_of(const Limits *limits, const ArchiveReader *reader, const Member *member)
{
    return is_oversized(limits, member) && archive_reader_seeks(reader) ? 0 : member->size;
}

GPtrArray *intake_list(const Limits *limits, const char *archive)
{
    g_autoptr(GBytes) data = g_file_test(archive, G_FILE_TEST_IS_REGULAR) ? file_map(archive, NULL) : NULL;
    if (data == NULL)
        return NULL;
    Allowance left = class_allowance(limits, data);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(ArchiveReader) reader = archive_reader_new(data, archive);
    for (const Member *member; (member = archive_reader_next(reader)) != NULL;) {
        if (!spend(&left, 1, cost_of(limits, reader, member)))
            return NULL;
        if (is_plain_file(member))
            g_ptr_array_add(paths, g_strdup(member->path));
    }
    return archive_reader_failed(reader) ? NULL : g_steal_pointer(&paths);
}

/* A name that no file system takes, or that is both a file and a folder, is the archive's fault. */
static bool is_bad_name(int code)
{
    return code == ENAMETOOLONG || code == ENOTDIR || code == EISDIR || code == EEXIST || code == EILSEQ;
}

static bool copy_member(ArchiveReader *reader, const Member *member, FILE *file, GError **error)
{
    g_autoptr(GByteArray) piece = g_byte_array_new();
    uint64_t written = 0;
    do {
        g_byte_array_set_size(piece, 0);
        if (member->is_encrypted || !archive_reader_read(reader, piece, PIECE_BYTES) ||
            (written += piece->len) > member->size)
            return fail_usage(error, "%s is damaged or encrypted", member->path);
        if (piece->len > 0 && fwrite(piece->data, piece->len, 1, file) != 1)
            return fail_errno(error, "cannot write %s", member->path);
    } while (piece->len > 0);
    return true;
}

static bool write_member(const Limits *limits, ArchiveReader *reader, const Member *member, const char *folder,
                         GError **error)
{
    g_autofree char *path = g_build_filename(folder, member->path, NULL);
    g_autofree char *parent = member->is_folder ? g_strdup(path) : g_path_get_dirname(path);
    if (g_mkdir_with_parents(parent, 0700) != 0)
        return is_bad_name(errno) || fail_errno(error, "cannot make the folder %s", parent);
    if (member->is_folder)
        return true;
    FILE *file = fopen(path, "we");
    if (file == NULL)
        return is_bad_name(errno) || fail_errno(error, "cannot write %s", path);
    /* A hole just past the limit takes no disk, and is refused by name when its submission is read. */
    bool written = is_oversized(limits, member) ? ftruncate(fileno(file), ((off_t)limits->archive_mb << 20) + 1) == 0 ||
                                                      fail_errno(error, "cannot write %s", path)
                                                : copy_member(reader, member, file, error);
    bool closed = fclose(file) == 0;
    return written && (closed || fail_errno(error, "cannot write %s", path));
}

static bool unpack(const Limits *limits, GBytes *data, const char *name, const char *folder, GError **error)
{
    Allowance left = class_allowance(limits, data);
    g_autoptr(ArchiveReader) reader = archive_reader_new(data, name);
    for (const Member *member; (member = archive_reader_next(reader)) != NULL;) {
        if (!spend(&left, 1, cost_of(limits, reader, member)))
            return fail_usage(error, "it is too large for the limits archive_mb and archive_entries");
        if ((is_plain_file(member) || (member->is_folder && !member->leaves)) &&
            !write_member(limits, reader, member, folder, error))
            return false;
    }
    return !archive_reader_failed(reader) || fail_usage(error, "it is truncated, damaged or not an archive");
}

bool intake_unpack(const Limits *limits, const char *archive, const char *folder, GError **error)
{
    g_autoptr(GBytes) data = file_map(archive, error);
    if (data != NULL && folder_make(folder, error) && unpack(limits, data, archive, folder, error))
        return true;
    g_prefix_error(error, "cannot unpack %s: ", archive);
    return false;
}
