#include "intake/spool.h"

#include "common/error.h"
#include "intake/names.h"
#include "intake/placeholder.h"
#include "intake/tree.h"

#include <errno.h>
#include <stdio.h>

/* A name that no file system takes, or that is both a file and a folder, is the student's doing. */
static bool is_bad_name(int code)
{
    return code == ENAMETOOLONG || code == ENOTDIR || code == EISDIR || code == EEXIST || code == EILSEQ;
}

bool spool_make_room(const Spool *spool, const char *path, GError **error)
{
    g_autofree char *relative = name_folder(path);
    g_autofree char *folder = g_build_filename(spool->root, relative, NULL);
    return g_mkdir_with_parents(folder, 0700) == 0 || is_bad_name(errno) ||
           fail_errno(error, "cannot make the folder %s", folder);
}

bool spool_write(const Spool *spool, const char *path, GBytes *data, GError **error)
{
    g_autofree char *whole = g_build_filename(spool->root, path, NULL);
    gsize size = 0;
    const char *bytes = g_bytes_get_data(data, &size);
    g_autoptr(GBytes) rival = NULL;
    if (g_file_test(whole, G_FILE_TEST_IS_REGULAR) && !file_holds(whole, size > 0 ? bytes : "", size)) {
        rival = placeholder_new("is in the archive twice, with different contents");
        bytes = g_bytes_get_data(rival, &size);
    }
    if (!spool_make_room(spool, path, error))
        return false;
    FILE *file = fopen(whole, "we");
    if (file == NULL)
        return is_bad_name(errno) || fail_errno(error, "cannot write %s", whole);
    bool written = size == 0 || fwrite(bytes, size, 1, file) == 1;
    return (fclose(file) == 0 && written) || fail_errno(error, "cannot write %s", whole);
}

bool spool_write_placeholder(const Spool *spool, const char *path, const char *cause, GError **error)
{
    g_autoptr(GBytes) placeholder = placeholder_new(cause);
    return spool_write(spool, path, placeholder, error);
}

static bool note_gap(Spool *spool, const char *cause, GError **error)
{
    if (spool->has_gap)
        return true;
    spool->has_gap = true;
    g_autofree char *path = g_build_filename(spool->home, PLACEHOLDER_FOR_THE_REST, NULL);
    return spool_write_placeholder(spool, path, cause, error);
}

static SpooledKind kind_of(const char *path)
{
    if (strstr(path, ".git/") != NULL || strstr(path, "/objects/") != NULL)
        return SPOOLED_HISTORY;
    return path_is_code(path) || name_is_archive(path) || name_is_pdf(path) ? SPOOLED_WORK : SPOOLED_OTHER;
}

bool spool_admit(Spool *spool, const char *path, uint64_t size, GBytes *head, bool *is_admitted, GError **error)
{
    const Limits *limits = spool->limits;
    SpooledKind kind = kind_of(path);
    uint64_t most_bytes = (uint64_t)limits->archive_mb << 20;
    g_autofree char *cause = NULL;
    *is_admitted = false;
    if (path_is_too_deep(path))
        return note_gap(spool, "has files that lie too deep in folders to be read", error);
    if (++spool->files[kind] > limits->archive_entries) {
        cause = g_strdup_printf("holds more than %u files (the limit archive_entries)", limits->archive_entries);
        return note_gap(spool, cause, error);
    }
    uint64_t most = kind == SPOOLED_HISTORY ? most_bytes : file_size_to_keep(limits, path, head);
    if (size > most && most != most_bytes)
        cause = g_strdup_printf("is larger than %u KB (the limit source_kb)", limits->source_kb);
    else if (size > most_bytes - spool->bytes[kind])
        cause = g_strdup_printf("takes the submission past %u MB (the limit archive_mb)", limits->archive_mb);
    if (cause != NULL)
        return spool_write_placeholder(spool, path, cause, error);
    spool->bytes[kind] += size;
    *is_admitted = true;
    return true;
}
