#include "sandbox/scratch.h"

#include "common/error.h"
#include "common/files.h"
#include "common/job/descriptor.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/statvfs.h>

#define SCRATCH_PREFIX "heapgrade-sandbox-"
#define SCRATCH_PATTERN SCRATCH_PREFIX "XXXXXX"

enum {
    LONGEST_PARENT = 512,
    ATTEMPTS = 8
};

static bool everyone_can_enter(const char *path)
{
    struct stat status;
    g_autofree char *parent = g_path_get_dirname(path);
    return stat(path, &status) == 0 && (status.st_mode & S_IXOTH) != 0 &&
           (g_str_equal(path, "/") || everyone_can_enter(parent));
}

/* Build steps name the folder in shell commands and in lists such as LD_PRELOAD. */
static bool is_plain(const char *path)
{
    return strlen(path) <= LONGEST_PARENT && path[strspn(path, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "/._+-")] == 0;
}

static char *choose_parent(bool for_other_user)
{
    const char *candidates[] = {g_get_tmp_dir(), "/tmp", "/var/tmp", "/dev/shm"};
    for (size_t i = 0; i < G_N_ELEMENTS(candidates); i++) {
        char path[PATH_MAX];
        struct statvfs disk;
        if (realpath(candidates[i], path) != NULL && is_plain(path) && access(path, W_OK | X_OK) == 0 &&
            statvfs(path, &disk) == 0 && (disk.f_flag & ST_NOEXEC) == 0 &&
            (!for_other_user || everyone_can_enter(path)))
            return g_strdup(path);
    }
    return NULL;
}

static int open_folder(const char *path)
{
    return open(path, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
}

void scratch_sweep(const char *parent)
{
    g_autoptr(GDir) folder = g_dir_open(parent, 0, NULL);
    for (const char *name; folder != NULL && (name = g_dir_read_name(folder)) != NULL;) {
        if (!g_str_has_prefix(name, SCRATCH_PREFIX) || strlen(name) != strlen(SCRATCH_PATTERN))
            continue;
        g_autofree char *path = g_build_filename(parent, name, NULL);
        g_auto(Descriptor) lock = open_folder(path);
        struct stat status;
        if (lock >= 0 && fstat(lock, &status) == 0 && status.st_uid == geteuid() && flock(lock, LOCK_EX | LOCK_NB) == 0)
            tree_remove(path);
    }
}

bool scratch_open(Scratch *scratch, bool for_other_user, GError **error)
{
    g_autofree char *parent = choose_parent(for_other_user);
    if (parent == NULL)
        return fail_machine(error, "no temporary folder can be written and lets programs run; set TMPDIR to one");
    scratch_sweep(parent);
    interrupt_install(parent);

    /* Another run may sweep the new folder away in the moment before it is locked. */
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        g_autofree char *path = g_build_filename(parent, SCRATCH_PATTERN, NULL);
        if (g_mkdtemp(path) == NULL)
            break;
        int lock = open_folder(path);
        if (lock < 0)
            continue;
        /* Where folders cannot be locked, they cannot be swept either. */
        (void)TEMP_FAILURE_RETRY(flock(lock, LOCK_EX));
        if (access(path, F_OK) == 0) {
            *scratch = (Scratch){.path = g_steal_pointer(&path), .lock = lock};
            return true;
        }
        close(lock);
    }
    return fail_errno(error, "cannot make a scratch folder in %s", parent);
}

void scratch_close(Scratch *scratch)
{
    if (scratch->path == NULL)
        return;
    tree_remove(scratch->path);
    close(scratch->lock);
    g_clear_pointer(&scratch->path, g_free);
}
