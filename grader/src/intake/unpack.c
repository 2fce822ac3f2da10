/* Lists and unpacks the archive of a whole class. Each student has the limits to themselves, and a member that cannot
 * be read spoils only the submission that it belongs to. */
#include "intake/intake.h"

#include "common/error.h"
#include "common/list.h"
#include "intake/archive.h"
#include "intake/content.h"
#include "intake/names.h"
#include "intake/spool.h"
#include "intake/tree.h"

/* These only keep the machine safe from an archive that poses as a class. */
enum {
    CLASS_MEMBERS = 500000,
    CLASS_MB = 4096,
    WRITTEN_PER_BYTE = 30,
    PASSED_PER_BYTE = 1100 /* more than gzip can reach */
};

typedef struct {
    const Limits *limits;
    const char *folder;
    ArchiveReader *reader;
    gsize wrapper_length;
    GHashTable *spools; /* a student's folder or file -> Spool */
    GHashTable *plain_paths;
    uint64_t bytes_left;
    guint written;
    guint failed;
} Unpacking;

static uint64_t class_bytes(GBytes *archive, uint64_t per_byte)
{
    return ((uint64_t)CLASS_MB << 20) + per_byte * g_bytes_get_size(archive);
}

static ArchiveReader *open_class(const Limits *limits, GBytes *data, const char *name, bool to_read, GError **error)
{
    ArchiveBounds bounds = {MAX(CLASS_MEMBERS, (uint64_t)limits->archive_entries), class_bytes(data, PASSED_PER_BYTE),
                            to_read ? (uint64_t)limits->archive_mb << 20 : 0};
    return archive_reader_new(data, name, bounds, error);
}

static bool is_file(const Member *member)
{
    return !member->is_folder && !member->is_special &&
           (!member->is_link || member->link_is_hard || member->target != NULL);
}

/* A name that was absolute or held ".." is written below the folder too, but only if it may be somebody's work. */
static bool is_listed(const Member *member)
{
    return is_file(member) && (!member->leaves || path_is_code(member->path) || name_is_archive(member->path));
}

GPtrArray *intake_list(const Limits *limits, const char *archive)
{
    g_autoptr(GBytes) data = g_file_test(archive, G_FILE_TEST_IS_REGULAR) ? file_map(archive, NULL) : NULL;
    g_autoptr(ArchiveReader) reader = data != NULL ? open_class(limits, data, archive, false, NULL) : NULL;
    if (reader == NULL)
        return NULL;
    g_autoptr(GPtrArray) paths = texts_new();
    FOR_EACH (const Member, member, archive_reader_members(reader)) {
        if (is_listed(member))
            g_ptr_array_add(paths, g_strdup(member->path));
    }
    return paths->len > 0 || archive_reader_listing(reader) == LISTING_WHOLE ? g_steal_pointer(&paths) : NULL;
}

/* The length of the folders that lie around all the work, with their slashes. */
static gsize wrapper_length(const GPtrArray *members)
{
    const char *first = NULL;
    gsize length = 0;
    FOR_EACH (const Member, member, members) {
        if (!is_listed(member) || name_is_litter(member->path) || name_is_paperwork(member->path))
            continue;
        if (first == NULL)
            length = (gsize)(path_base(first = member->path) - member->path);
        while (length > 0 && (first[length - 1] != '/' || strncmp(first, member->path, length) != 0))
            length--;
    }
    return length;
}

static Spool *spool_for(Unpacking *unpacking, const char *path)
{
    gsize start = MIN(unpacking->wrapper_length, (gsize)(path_base(path) - path));
    g_autofree char *home = g_strndup(path, start + strcspn(path + start, "/"));
    Spool *spool = g_hash_table_lookup(unpacking->spools, home);
    if (spool == NULL) {
        spool = g_new(Spool, 1);
        *spool = (Spool){unpacking->limits, unpacking->folder, .home = home};
        g_hash_table_insert(unpacking->spools, g_steal_pointer(&home), spool);
    }
    return spool;
}

static bool too_large(GError **error)
{
    return fail_usage(
        error,
        "it is too large for one archive: it passes %d files or %d MB, whatever the limits archive_entries "
        "and archive_mb; unpack it yourself and name the folder",
        CLASS_MEMBERS, CLASS_MB);
}

static bool write_counted(Unpacking *unpacking, const Spool *spool, const char *path, GBytes *data, GError **error)
{
    if (g_bytes_get_size(data) > unpacking->bytes_left)
        return too_large(error);
    unpacking->bytes_left -= g_bytes_get_size(data);
    unpacking->written++;
    return spool_write(spool, path, data, error);
}

static bool write_file(Unpacking *unpacking, Spool *spool, const Member *member, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    bool is_sound = !member->is_encrypted;
    if (is_sound && member->size <= (uint64_t)unpacking->limits->archive_mb << 20)
        is_sound = archive_reader_read(unpacking->reader, member, bytes, CONTENT_HEAD);
    g_autoptr(GBytes) head = g_bytes_new(bytes->data, bytes->len);
    bool is_admitted = false;
    if (!spool_admit(spool, member->path, member->size, head, &is_admitted, error))
        return false;
    if (!is_admitted)
        return true;
    if (!is_sound || !archive_reader_read(unpacking->reader, member, bytes, member->size + 1)) {
        unpacking->failed++;
        return spool_write_placeholder(spool, member->path, member->is_encrypted ? PROBLEM_ENCRYPTED : PROBLEM_DAMAGED,
                                       error);
    }
    g_autoptr(GBytes) data = g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    return write_counted(unpacking, spool, member->path, data, error);
}

/* A link becomes a copy. A symbolic one may not reach into another student's work. */
static bool write_link(Unpacking *unpacking, Spool *spool, const Member *link, GError **error)
{
    const Member *target = link->target;
    if (!link->link_is_hard && spool_for(unpacking, target->path) != spool)
        return spool_make_room(spool, link->path, error);
    g_autofree char *source = target != NULL ? g_build_filename(unpacking->folder, target->path, NULL) : NULL;
    g_autoptr(GBytes) data = source != NULL ? file_map(source, NULL) : NULL;
    if (data == NULL)
        return spool_write_placeholder(spool, link->path, "is a link to a file that is not in the class's archive",
                                       error);
    bool is_admitted = false;
    g_autoptr(GBytes) copy = g_bytes_new(g_bytes_get_data(data, NULL), g_bytes_get_size(data));
    return spool_admit(spool, link->path, g_bytes_get_size(copy), copy, &is_admitted, error) &&
           (!is_admitted || write_counted(unpacking, spool, link->path, copy, error));
}

static bool write_member(Unpacking *unpacking, const Member *member, GError **error)
{
    if (*member->path == '\0' ||
        (member->leaves && (!is_listed(member) || g_hash_table_contains(unpacking->plain_paths, member->path))))
        return true;
    Spool *spool = spool_for(unpacking, member->path);
    if (is_file(member))
        return (member->is_link ? write_link : write_file)(unpacking, spool, member, error);
    /* An empty folder is still a student, and a repository needs its own. */
    g_autofree char *path = g_strconcat(member->path, member->is_folder ? "/" : "", NULL);
    return path_is_too_deep(path) || spool_make_room(spool, path, error);
}

static bool write_members(Unpacking *unpacking, const GPtrArray *members, GError **error)
{
    FOR_EACH (const Member, member, members) {
        if (!member->leaves)
            g_hash_table_add(unpacking->plain_paths, member->path);
    }
    FOR_EACH (const Member, member, members) {
        if (!member->is_link && !write_member(unpacking, member, error))
            return false;
    }
    FOR_EACH (const Member, member, members) {
        if (member->is_link && !write_member(unpacking, member, error))
            return false;
    }
    return true;
}

static bool unpack(const Limits *limits, GBytes *data, const char *name, const char *folder, GError **error)
{
    g_autoptr(ArchiveReader) reader = open_class(limits, data, name, true, error);
    if (reader == NULL)
        return false;
    if (archive_reader_listing(reader) == LISTING_TOO_LARGE)
        return too_large(error);
    const GPtrArray *members = archive_reader_members(reader);
    g_autoptr(GHashTable) spools = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GHashTable) plain_paths = g_hash_table_new(g_str_hash, g_str_equal);
    Unpacking unpacking = {limits,
                           folder,
                           reader,
                           wrapper_length(members),
                           spools,
                           plain_paths,
                           .bytes_left = class_bytes(data, WRITTEN_PER_BYTE)};
    if (!write_members(&unpacking, members, error))
        return false;
    /* Then nobody can tell who is missing, or whose file is the damaged one. */
    if (archive_reader_listing(reader) == LISTING_DAMAGED)
        return fail_usage(error, "it is truncated, damaged or not an archive");
    return unpacking.written > 0 || unpacking.failed == 0 || fail_usage(error, "it is damaged or encrypted");
}

bool intake_unpack(const Limits *limits, const char *archive, const char *folder, GError **error)
{
    g_autoptr(GBytes) data = file_map(archive, error);
    if (data != NULL && folder_make(folder, error) && unpack(limits, data, archive, folder, error))
        return true;
    g_prefix_error(error, "cannot unpack %s: ", archive);
    return false;
}
