#include "common/job/job_folders.h"

#include "common/error.h"
#include "common/files.h"
#include "common/job/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>

/* Even an empty file takes room. */
enum {
    ENTRY_BYTES = 65536
};

static const struct dirent *next_entry(DIR *folder)
{
    const struct dirent *entry = NULL;
    while (folder != NULL && (entry = readdir(folder)) != NULL &&
           (g_str_equal(entry->d_name, ".") || g_str_equal(entry->d_name, "..")))
        continue;
    return entry;
}

/* A run cannot make or rename links, so any link in its folder is the grader's. */
static bool is_link(DIR *folder, const struct dirent *entry)
{
    char target = 0;
    return entry->d_type == DT_LNK ||
           (entry->d_type == DT_UNKNOWN && readlinkat(dirfd(folder), entry->d_name, &target, 1) > 0);
}

bool job_folders_prepare(const JobTerms *terms, GError **error)
{
    if (terms->role == ROLE_BUILD)
        return true;
    g_autoptr(DIR) workspace = opendir(terms->workspace);
    g_auto(Descriptor) scratch = open(terms->scratch, O_PATH | O_CLOEXEC);
    if (workspace == NULL || scratch < 0)
        return fail_errno(error, "cannot open the sandbox's folders");
    for (const struct dirent *entry; (entry = next_entry(workspace)) != NULL;) {
        g_autofree char *target = g_build_filename(terms->workspace, entry->d_name, NULL);
        if (symlinkat(target, scratch, entry->d_name) != 0 && errno != EEXIST)
            return fail_errno(error, "cannot write in %s", terms->scratch);
    }
    return true;
}

static uint64_t folder_size(const char *path)
{
    uint64_t size = 0;
    g_autoptr(DIR) folder = opendir(path);
    for (const struct dirent *entry; (entry = next_entry(folder)) != NULL;) {
        struct stat status;
        if (is_link(folder, entry) || fstatat(dirfd(folder), entry->d_name, &status, AT_SYMLINK_NOFOLLOW) != 0)
            continue;
        size += MAX((uint64_t)status.st_size, ENTRY_BYTES);
        if (S_ISDIR(status.st_mode)) {
            g_autofree char *child = g_build_filename(path, entry->d_name, NULL);
            size += folder_size(child);
        }
    }
    return size;
}

uint64_t job_folders_size(const JobTerms *terms)
{
    return folder_size(terms->scratch) + (terms->role == ROLE_BUILD ? folder_size(terms->workspace) : 0);
}

void job_folders_clean(const JobTerms *terms)
{
    g_autoptr(DIR) folder = opendir(terms->scratch);
    for (const struct dirent *entry; (entry = next_entry(folder)) != NULL;) {
        if (terms->role != ROLE_BUILD && is_link(folder, entry))
            continue;
        g_autofree char *path = g_build_filename(terms->scratch, entry->d_name, NULL);
        tree_remove(path);
    }
}
