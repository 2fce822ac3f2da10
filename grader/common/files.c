#include "common/files.h"

#include "common/error.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#define DRAFT_PREFIX ".heapgrade-draft-"

char *home_path(const char *relative)
{
    /* Programs live in a folder named build, or below it. */
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    char *build = program != NULL ? g_strrstr(program, "/build/") : NULL;
    if (build == NULL)
        return g_canonicalize_filename(relative, NULL);
    *build = '\0';
    return g_build_filename("/", program, relative, NULL);
}

char *program_path(const char *name)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *folder = g_path_get_dirname(program != NULL ? program : ".");
    return g_build_filename(folder, name, NULL);
}

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash != NULL ? slash + 1 : path;
}

static bool has_extension(const char *path, const char *const *extensions)
{
    const char *dot = strrchr(path_base(path), '.');
    while (dot != NULL && *extensions != NULL && g_ascii_strcasecmp(dot + 1, *extensions) != 0)
        extensions++;
    return dot != NULL && *extensions != NULL;
}

bool path_is_unit(const char *path)
{
    return has_extension(path, (const char *const[]){"c", "cc", "cpp", "cxx", "c++", "cp", NULL});
}

bool path_is_header(const char *path)
{
    return has_extension(path, (const char *const[]){"h", "hh", "hpp", "hxx", "inc", NULL});
}

bool path_is_code(const char *path)
{
    return path_is_unit(path) || path_is_header(path);
}

GBytes *file_read(const char *path, GError **error)
{
    char *data = NULL;
    gsize size = 0;
    return g_file_get_contents(path, &data, &size, error) ? g_bytes_new_take(data, size) : NULL;
}

bool folder_make(const char *path, GError **error)
{
    return g_mkdir_with_parents(path, 0755) == 0 || fail_errno(error, "cannot make the folder %s", path);
}

bool file_holds(const char *path, const void *data, size_t size)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode) || (size_t)status.st_size != size)
        return false;
    g_autoptr(GBytes) old = file_read(path, NULL);
    g_autoptr(GBytes) wanted = g_bytes_new_static(data, size);
    return old != NULL && g_bytes_equal(old, wanted);
}

static bool write_all(int descriptor, const char *data, size_t size)
{
    while (size > 0) {
        ssize_t written = write(descriptor, data, size);
        if (written < 0 && errno != EINTR)
            return false;
        data += MAX(written, 0);
        size -= (size_t)MAX(written, 0);
    }
    return true;
}

bool file_write(const char *path, const void *data, gssize size, GError **error)
{
    size_t length = size < 0 ? strlen(data) : (size_t)size;
    /* Replacing a file waits for the disk, and a regrade changes few. */
    if (file_holds(path, data, length))
        return true;
    g_autofree char *folder = g_path_get_dirname(path);
    if (!folder_make(folder, error))
        return false;
    g_autofree char *draft = g_build_filename(folder, DRAFT_PREFIX "XXXXXX", NULL);
    int descriptor = g_mkstemp_full(draft, O_WRONLY | O_CLOEXEC, 0666);
    /* Where there is an older version to lose, the new one must be on the disk before it takes its place. */
    bool written =
        descriptor >= 0 && write_all(descriptor, data, length) && (access(path, F_OK) != 0 || fsync(descriptor) == 0);
    if (descriptor >= 0 && close(descriptor) != 0)
        written = false;
    if (written && rename(draft, path) == 0)
        return true;
    fail_errno(error, "cannot write %s", path);
    unlink(draft);
    return false;
}

void file_drafts_remove(const char *folder)
{
    g_autoptr(GPtrArray) names = folder_names(folder);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        if (g_str_has_prefix(names->pdata[i], DRAFT_PREFIX))
            unlink(path);
    }
}

int compare_strings(const void *left, const void *right)
{
    return strcmp(*(char *const *)left, *(char *const *)right);
}

GPtrArray *folder_names(const char *path)
{
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_strings);
    return names;
}

static void add_files(GPtrArray *files, const char *root, const char *relative)
{
    g_autofree char *folder = g_build_filename(root, relative, NULL);
    g_autoptr(GPtrArray) names = folder_names(folder);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *child = g_build_filename(relative, names->pdata[i], NULL);
        g_autofree char *path = g_build_filename(root, child, NULL);
        if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
            g_ptr_array_add(files, g_steal_pointer(&child));
        else if (!g_file_test(path, G_FILE_TEST_IS_SYMLINK))
            add_files(files, root, child);
    }
}

GPtrArray *folder_files(const char *path)
{
    GPtrArray *files = g_ptr_array_new_with_free_func(g_free);
    add_files(files, path, "");
    return files;
}

bool folder_copy(const char *from, const char *to, GError **error)
{
    g_autoptr(GPtrArray) files = folder_files(from);
    for (guint i = 0; i < files->len; i++) {
        g_autofree char *source = g_build_filename(from, files->pdata[i], NULL);
        g_autofree char *target = g_build_filename(to, files->pdata[i], NULL);
        g_autoptr(GBytes) data = file_read(source, error);
        if (data == NULL || !file_write(target, g_bytes_get_data(data, NULL), (gssize)g_bytes_get_size(data), error))
            return false;
        if (g_file_test(source, G_FILE_TEST_IS_EXECUTABLE) && chmod(target, 0755) != 0)
            return fail_errno(error, "cannot make %s executable", target);
    }
    return folder_make(to, error);
}

static void remove_at(int parent, const char *name)
{
    if (unlinkat(parent, name, 0) == 0)
        return;
    /* It is a folder, and whoever made it may have closed it. */
    (void)fchmodat(parent, name, 0700, AT_SYMLINK_NOFOLLOW);
    int descriptor = openat(parent, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    DIR *folder = descriptor >= 0 ? fdopendir(descriptor) : NULL;
    if (folder == NULL)
        return;
    for (const struct dirent *entry; (entry = readdir(folder)) != NULL;) {
        if (!g_str_equal(entry->d_name, ".") && !g_str_equal(entry->d_name, ".."))
            remove_at(descriptor, entry->d_name);
    }
    closedir(folder);
    unlinkat(parent, name, AT_REMOVEDIR);
}

void tree_remove(const char *path)
{
    remove_at(AT_FDCWD, path);
}
