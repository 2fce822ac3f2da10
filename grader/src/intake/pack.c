/* Writes the archives that heapgrade hands out. */
#include "intake/intake.h"

#include "common/error.h"
#include "common/files.h"
#include "intake/archive.h"

#include <archive.h>
#include <archive_entry.h>

enum {
    /* Early in 2020. A fixed date keeps the bytes the same, and one in the past keeps make calm. */
    FIXED_TIME = 1577966400
};

static la_ssize_t collect(struct archive *archive G_GNUC_UNUSED, void *packed, const void *bytes, size_t size)
{
    g_byte_array_append(packed, bytes, (guint)size);
    return (la_ssize_t)size;
}

static bool add_member(struct archive *archive, const char *name, mode_t mode, GBytes *data, GError **error)
{
    gsize size = 0;
    const void *bytes = data != NULL ? g_bytes_get_data(data, &size) : NULL;
    struct archive_entry *entry = archive_entry_new();
    archive_entry_set_pathname(entry, name);
    archive_entry_set_mode(entry, mode);
    archive_entry_set_size(entry, (la_int64_t)size);
    archive_entry_set_mtime(entry, FIXED_TIME, 0);
    bool added = archive_write_header(archive, entry) >= ARCHIVE_WARN &&
                 (size == 0 || archive_write_data(archive, bytes, size) == (la_ssize_t)size);
    archive_entry_free(entry);
    return added || fail_machine(error, "cannot pack %s: %s", name, archive_error_string(archive));
}

static bool add_folder(struct archive *archive, const char *root, const char *relative, GError **error)
{
    g_autofree char *folder = g_build_filename(root, relative, NULL);
    g_autoptr(GPtrArray) names = folder_names(folder);
    bool added = true;
    for (guint i = 0; added && i < names->len; i++) {
        g_autofree char *name = g_build_filename(relative, names->pdata[i], NULL);
        g_autofree char *path = g_build_filename(root, name, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
            added = add_member(archive, name, AE_IFDIR | 0755, NULL, error) && add_folder(archive, root, name, error);
        } else {
            g_autoptr(GBytes) data = file_read(path, error);
            mode_t mode = AE_IFREG | (g_file_test(path, G_FILE_TEST_IS_EXECUTABLE) ? 0755 : 0644);
            added = data != NULL && add_member(archive, name, mode, data, error);
        }
    }
    return added;
}

bool intake_pack(const char *folder, const char *path, GError **error)
{
    g_autoptr(GByteArray) packed = g_byte_array_new();
    locale_t before = archive_use_utf8();
    struct archive *archive = archive_write_new();
    if (g_str_has_suffix(path, ".tar")) {
        archive_write_set_format_pax_restricted(archive);
    } else {
        archive_write_set_format_zip(archive);
        archive_write_set_bytes_in_last_block(archive, 1);
    }
    archive_write_open(archive, packed, NULL, collect, NULL);
    bool added = add_folder(archive, folder, "", error);
    archive_write_free(archive);
    uselocale(before);
    return added && file_write(path, packed->data, packed->len, error);
}
