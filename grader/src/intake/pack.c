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

static void choose_format(struct archive *archive, const char *path)
{
    static const struct {
        const char *ending;
        int format;
        int filter;
    } kinds[] = {
        {".tar", ARCHIVE_FORMAT_TAR_PAX_RESTRICTED, ARCHIVE_FILTER_NONE},
        {".tar.gz", ARCHIVE_FORMAT_TAR_PAX_RESTRICTED, ARCHIVE_FILTER_GZIP},
        {".tgz", ARCHIVE_FORMAT_TAR_PAX_RESTRICTED, ARCHIVE_FILTER_GZIP},
        {".tar.bz2", ARCHIVE_FORMAT_TAR_PAX_RESTRICTED, ARCHIVE_FILTER_BZIP2},
        {".tar.xz", ARCHIVE_FORMAT_TAR_PAX_RESTRICTED, ARCHIVE_FILTER_XZ},
        {".7z", ARCHIVE_FORMAT_7ZIP, ARCHIVE_FILTER_NONE},
        {"", ARCHIVE_FORMAT_ZIP, ARCHIVE_FILTER_NONE},
    };
    g_autofree char *lower = g_ascii_strdown(path, -1);
    size_t i = 0;
    while (!g_str_has_suffix(lower, kinds[i].ending))
        i++;
    archive_write_set_format(archive, kinds[i].format);
    archive_write_add_filter(archive, kinds[i].filter);
    if (kinds[i].filter == ARCHIVE_FILTER_GZIP)
        archive_write_set_filter_option(archive, "gzip", "timestamp", NULL);
    if (!g_str_equal(kinds[i].ending, ".tar"))
        archive_write_set_bytes_in_last_block(archive, 1);
}

bool intake_pack(const char *folder, const char *path, GError **error)
{
    g_autoptr(GByteArray) packed = g_byte_array_new();
    locale_t before = archive_use_utf8();
    struct archive *archive = archive_write_new();
    choose_format(archive, path);
    archive_write_open(archive, packed, NULL, collect, NULL);
    bool added = add_folder(archive, folder, "", error);
    archive_write_free(archive);
    uselocale(before);
    return added && file_write(path, packed->data, packed->len, error);
}
