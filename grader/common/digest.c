#include "common/digest.h"

#include "common/files.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    KEY_DIGITS = 40
};

GChecksum *digest_new(void)
{
    return g_checksum_new(G_CHECKSUM_SHA256);
}

void digest_add(GChecksum *digest, const void *data, size_t size)
{
    g_checksum_update(digest, (const guchar *)&size, sizeof size);
    if (size > 0 && data != NULL)
        g_checksum_update(digest, data, (gssize)size);
}

void digest_add_text(GChecksum *digest, const char *text)
{
    digest_add(digest, text, text != NULL ? strlen(text) : SIZE_MAX);
}

void digest_add_bytes(GChecksum *digest, GBytes *bytes)
{
    if (bytes == NULL)
        digest_add_text(digest, NULL);
    else
        digest_add(digest, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

void digest_add_file(GChecksum *digest, const char *path)
{
    g_autoptr(GBytes) contents = file_read(path, NULL);
    digest_add_bytes(digest, contents);
}

void digest_add_folder(GChecksum *digest, const char *folder, bool (*wanted)(const char *relative))
{
    g_autoptr(GPtrArray) files = folder != NULL ? folder_files(folder) : g_ptr_array_new();
    for (guint i = 0; i < files->len; i++) {
        if (wanted != NULL && !wanted(files->pdata[i]))
            continue;
        g_autofree char *path = g_build_filename(folder, files->pdata[i], NULL);
        digest_add_text(digest, files->pdata[i]);
        digest_add_file(digest, path);
    }
    digest_add_text(digest, NULL);
}

void digest_add_program(GChecksum *digest, const char *path)
{
    g_autofree char *real = path != NULL ? realpath(path, NULL) : NULL;
    struct stat status;
    digest_add_text(digest, real);
    if (real != NULL && stat(real, &status) == 0) {
        const int64_t facts[] = {status.st_size, status.st_mtim.tv_sec, status.st_mtim.tv_nsec};
        digest_add(digest, facts, sizeof facts);
    }
}

char *digest_finish(GChecksum *digest)
{
    return g_strndup(g_checksum_get_string(digest), KEY_DIGITS);
}
