/* One worker's sandbox: its folders, and a server for each role once it is wanted. */
#include "common/error.h"
#include "common/files.h"
#include "common/job/descriptor.h"
#include "sandbox/launch.h"
#include "sandbox/site.h"

#include <fcntl.h>
#include <sys/stat.h>

static const char *const role_names[] = {"build", "run", "memcheck"};

enum {
    ROLE_COUNT = G_N_ELEMENTS(role_names)
};

struct Sandbox {
    const SandboxSite *site;
    char *folder;
    char *workspace;
    char *private_folder;
    char *budget;
    char *scratch[ROLE_COUNT];
    char *address[ROLE_COUNT];
    Server server[ROLE_COUNT];
};

Sandbox *sandbox_open(SandboxSite *site, GError **error)
{
    /* Paths of one length keep a program's stack at one address, whichever worker runs it. */
    g_autofree char *name = g_strdup_printf("%04d", g_atomic_int_add(&site->sandboxes_opened, 1));
    g_autoptr(Sandbox) sandbox = g_new0(Sandbox, 1);
    sandbox->site = site;
    sandbox->folder = g_build_filename(site->scratch.path, name, NULL);
    sandbox->workspace = g_build_filename(sandbox->folder, "work", NULL);
    sandbox->private_folder = g_build_filename(site->private_folder, name, NULL);
    sandbox->budget = g_build_filename(sandbox->private_folder, BUDGET_NAME, NULL);
    bool made = site_make_folder(site, sandbox->folder, false, error) &&
                site_make_folder(site, sandbox->workspace, true, error);
    for (int role = 0; made && role < ROLE_COUNT; role++) {
        sandbox->scratch[role] = g_build_filename(sandbox->folder, role_names[role], NULL);
        sandbox->address[role] = g_build_filename(sandbox->private_folder, role_names[role], NULL);
        made = site_make_folder(site, sandbox->scratch[role], true, error);
    }
    return made && folder_make(sandbox->private_folder, error) && sandbox_reset(sandbox, error)
               ? g_steal_pointer(&sandbox)
               : NULL;
}

void sandbox_close(Sandbox *sandbox)
{
    if (sandbox == NULL)
        return;
    for (int role = 0; role < ROLE_COUNT; role++) {
        server_stop(&sandbox->server[role]);
        g_free(sandbox->scratch[role]);
        g_free(sandbox->address[role]);
    }
    tree_remove(sandbox->folder);
    tree_remove(sandbox->private_folder);
    g_free(sandbox->folder);
    g_free(sandbox->workspace);
    g_free(sandbox->private_folder);
    g_free(sandbox->budget);
    g_free(sandbox);
}

const char *sandbox_workspace(const Sandbox *sandbox)
{
    return sandbox->workspace;
}

/* The folder itself stays, since the servers' mounts and rules name it. */
static bool empty_folder(const char *folder, GError **error)
{
    g_autoptr(GPtrArray) names = folder_names(folder);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        struct stat status;
        tree_remove(path);
        if (lstat(path, &status) == 0)
            return fail_machine(error, "cannot remove %s", path);
    }
    return true;
}

static bool write_new(const char *path, const char *data, size_t size, GError **error)
{
    unlink(path);
    g_auto(Descriptor) file = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
    ssize_t written = file >= 0 ? fchmod(file, 0644) : -1;
    for (size_t done = 0; written >= 0 && done < size; done += (size_t)written)
        written = write(file, data + done, size - done);
    return written >= 0 || fail_errno(error, "cannot write %s", path);
}

bool sandbox_reset(Sandbox *sandbox, GError **error)
{
    bool emptied = empty_folder(sandbox->workspace, error);
    for (int role = 0; emptied && role < ROLE_COUNT; role++)
        emptied = empty_folder(sandbox->scratch[role], error);
    return emptied && write_new(sandbox->budget, "", 0, error);
}

void sandbox_renew_budget(Sandbox *sandbox)
{
    /* If the file cannot be emptied it must go, so that the next job fails rather than be judged by it. */
    if (truncate(sandbox->budget, 0) != 0)
        unlink(sandbox->budget);
}

bool sandbox_put(Sandbox *sandbox, const char *name, GBytes *contents, GError **error)
{
    if (strchr(name, '/') != NULL)
        return fail_machine(error, "'%s' is not a plain file name", name);
    g_autofree char *path = g_build_filename(sandbox->workspace, name, NULL);
    return write_new(path, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents), error);
}

const char *sandbox_address(Sandbox *sandbox, SandboxRole role, GError **error)
{
    if (server_is_running(&sandbox->server[role]))
        return sandbox->address[role];
    JobTerms terms = {
        .role = role, .code = role == ROLE_RUN ? sandbox->site->code : CODE_64_BIT, .limits = sandbox->site->limits};
    g_strlcpy(terms.site, sandbox->site->scratch.path, sizeof terms.site);
    g_strlcpy(terms.workspace, sandbox->workspace, sizeof terms.workspace);
    g_strlcpy(terms.scratch, sandbox->scratch[role], sizeof terms.scratch);
    return server_start(&sandbox->server[role], sandbox->site, &terms, sandbox->address[role], error)
               ? sandbox->address[role]
               : NULL;
}
