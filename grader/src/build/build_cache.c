#include "build/build_cache.h"

#include "common/error.h"
#include "common/files.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    DAY_SECONDS = 24 * 60 * 60,
    UNUSED_DAYS_KEPT = 30
};

static GPtrArray *places(void)
{
    GPtrArray *folders = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(folders, home_path("build/prepared"));
    g_ptr_array_add(folders, g_build_filename(g_get_user_cache_dir(), "heapgrade", NULL));
    return folders;
}

static void remove_unused(const char *cache)
{
    g_autoptr(GPtrArray) names = folder_names(cache);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(cache, names->pdata[i], NULL);
        struct stat status;
        if (lstat(path, &status) == 0 && time(NULL) - status.st_mtime > (time_t)UNUSED_DAYS_KEPT * DAY_SECONDS)
            tree_remove(path);
    }
}

static bool make_entry(const char *path, BuildCacheMaker *make, void *data, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return true;
    g_autofree char *draft = g_strconcat(path, ".draft", NULL);
    tree_remove(draft);
    bool made = folder_make(draft, error) && make(draft, data, error) &&
                (rename(draft, path) == 0 || fail_errno(error, "cannot make %s", path));
    tree_remove(draft);
    return made;
}

/* Under a lock, so that two runs do not both do the work. */
static char *make_on(const char *cache, const char *name, BuildCacheMaker *make, void *data, GError **error)
{
    g_autofree char *path = g_build_filename(cache, name, NULL);
    g_autofree char *lock_path = g_strconcat(path, ".lock", NULL);
    int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0644);
    if (lock < 0) {
        fail_errno(error, "cannot write to %s", cache);
        return NULL;
    }
    flock(lock, LOCK_EX);
    bool made = make_entry(path, make, data, error);
    if (made)
        unlink(lock_path);
    close(lock);
    return made ? g_steal_pointer(&path) : NULL;
}

char *build_cache_get(const char *kind, const char *key, BuildCacheMaker *make, void *data, GError **error)
{
    g_autofree char *name = g_strconcat(kind, "-", key, NULL);
    g_autoptr(GPtrArray) caches = places();
    for (guint i = 0; i < caches->len; i++) {
        g_autofree char *path = g_build_filename(caches->pdata[i], name, NULL);
        if (access(path, R_OK | X_OK) == 0) {
            utimensat(AT_FDCWD, path, NULL, 0);
            return g_steal_pointer(&path);
        }
    }
    for (guint i = 0; i < caches->len; i++) {
        if (!folder_make(caches->pdata[i], NULL) || access(caches->pdata[i], W_OK) != 0)
            continue;
        remove_unused(caches->pdata[i]);
        return make_on(caches->pdata[i], name, make, data, error);
    }
    fail_machine(error, "cannot write to %s; set XDG_CACHE_HOME to a folder that you can write to",
                 (char *)caches->pdata[caches->len - 1]);
    return NULL;
}
