/* Sets up what the sandboxes of a run share, and finds the level by trying each. */
#include "sandbox/site.h"

#include "common/error.h"
#include "common/files.h"
#include "common/job/descriptor.h"
#include "common/job/job_terms.h"
#include "common/wire/protocol.h"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>

static const char *const level_names[] = {"namespaces", "landlock", "none"};

const char *sandbox_level_name(SandboxLevel level)
{
    return level_names[level];
}

bool site_make_folder(const SandboxSite *site, const char *path, bool writable, GError **error)
{
    return (mkdir(path, 0755) == 0 && chmod(path, 0755) == 0 &&
            (!writable || !site->drops_root || chown(path, NOBODY, NOBODY) == 0)) ||
           fail_errno(error, "cannot make the folder %s", path);
}

/* The original may lie where the jobs' user cannot go, or beside files that jobs must not see. */
static bool share_file(const char *from, const char *to, const struct stat *status, GError **error)
{
    mode_t mode = (status->st_mode & S_IXUSR) != 0 ? 0555 : 0444;
    if ((status->st_mode & mode) == mode && linkat(AT_FDCWD, from, AT_FDCWD, to, AT_SYMLINK_FOLLOW) == 0)
        return true;
    g_auto(Descriptor) source = open(from, O_RDONLY | O_CLOEXEC);
    g_auto(Descriptor) target = source >= 0 ? open(to, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode) : -1;
    ssize_t copied = target >= 0 && fchmod(target, mode) == 0 ? 1 : -1;
    while (copied > 0)
        copied = sendfile(target, source, NULL, G_MAXINT);
    return copied == 0 || fail_errno(error, "cannot copy %s to %s", from, to);
}

static bool share(const SandboxSite *site, const char *from, const char *to, GError **error)
{
    struct stat status;
    if (stat(from, &status) != 0)
        return fail_errno(error, "cannot read %s", from);
    if (!S_ISDIR(status.st_mode))
        return share_file(from, to, &status, error);
    bool shared = site_make_folder(site, to, false, error);
    g_autoptr(GPtrArray) names = folder_names(from);
    for (guint i = 0; shared && i < names->len; i++) {
        g_autofree char *source = g_build_filename(from, names->pdata[i], NULL);
        g_autofree char *target = g_build_filename(to, names->pdata[i], NULL);
        shared = share(site, source, target, error);
    }
    return shared;
}

static bool lay_out(SandboxSite *site, const char *tools_folder, GError **error)
{
    if (!scratch_open(&site->scratch, geteuid() == 0, error))
        return false;
    const char *root = site->scratch.path;
    /* In some containers root is the only user there is. */
    site->drops_root = geteuid() == 0 && chown(root, 0, NOBODY) == 0 && chmod(root, 0710) == 0;
    site->probe = g_build_filename(root, PROBE_NAME, NULL);
    site->tools = g_build_filename(root, TOOLS_NAME, NULL);
    site->private_folder = g_build_filename(root, "private", NULL);
    site->grader_scratch = g_build_filename(site->private_folder, "scratch", NULL);
    if (g_mkdir_with_parents(site->grader_scratch, 0700) != 0)
        return fail_errno(error, "cannot make the folder %s", site->grader_scratch);

    g_autofree char *program = g_file_read_link("/proc/self/exe", error);
    if (program == NULL)
        return false;
    g_autofree char *folder = g_path_get_dirname(program);
    g_autofree char *probe = g_build_filename(folder, PROBE_NAME, NULL);
    return share(site, probe, site->probe, error) &&
           (tools_folder != NULL ? share(site, tools_folder, site->tools, error)
                                 : site_make_folder(site, site->tools, false, error));
}

/* `trial` is a copy of the site. */
static bool run_trial_job(SandboxSite trial, SandboxRole role, const char *const *argv, GError **error)
{
    /* The course's limits may be too tight even for this. */
    trial.limits = default_limits;
    g_autoptr(Sandbox) sandbox = sandbox_open(&trial, error);
    const char *address = sandbox != NULL ? sandbox_address(sandbox, role, error) : NULL;
    Job job = {.kind = JOB_PROGRAM, .argv = argv};
    g_autoptr(JobOutcome) outcome = address != NULL ? job_run(address, &job, error) : NULL;
    return outcome != NULL && ((outcome->ending == ENDED_BY_EXIT && outcome->code == 0) ||
                               fail_machine(error, "a trial job %s", outcome->description));
}

bool sandbox_site_try_level(const SandboxSite *site, SandboxLevel level, GError **error)
{
    SandboxSite trial = *site;
    trial.level = level;
    return run_trial_job(trial, ROLE_BUILD, (const char *const[]){"sh", "-c", ":", NULL}, error);
}

static bool try_code(SandboxSite *site, CodeKind code, GError **error)
{
    site->code = code;
    return run_trial_job(*site, ROLE_RUN, (const char *const[]){site->probe_32, TRIAL_OPTION, NULL}, error);
}

bool sandbox_site_use_32_bits(SandboxSite *site, const char *probe, GError **error)
{
    const char *wanted = g_getenv("HEAPGRADE_32BIT");
    bool only_native = g_strcmp0(wanted, "native") == 0;
    bool only_emulated = g_strcmp0(wanted, "qemu") == 0;
    if (wanted != NULL && *wanted != '\0' && !only_native && !only_emulated)
        return fail_usage(error, "HEAPGRADE_32BIT is '%s'; use native or qemu", wanted);
    site->probe_32 = g_build_filename(site->tools, PROBE_32_NAME, NULL);
    if (!share(site, probe, site->probe_32, error))
        return false;
    if (!only_emulated && try_code(site, CODE_32_BIT, only_native ? error : NULL))
        return true;
    if (!only_native && try_code(site, CODE_32_BIT_EMULATED, error))
        return true;
    g_prefix_error(error, only_emulated ? "cannot emulate 32-bit programs: "
                          : only_native ? "this kernel does not run 32-bit programs: "
                                        : "this kernel does not run 32-bit programs, and they cannot be emulated: ");
    return false;
}

bool sandbox_site_emulates(const SandboxSite *site)
{
    return site->code == CODE_32_BIT_EMULATED;
}

static bool choose_level(SandboxSite *site, bool no_sandbox, GError **error)
{
    const char *wanted = g_getenv("HEAPGRADE_SANDBOX");
    bool insists = wanted != NULL && *wanted != '\0';
    g_autoptr(GString) causes = g_string_new(NULL);
    for (SandboxLevel level = SANDBOX_NAMESPACES; level <= (no_sandbox ? SANDBOX_NONE : SANDBOX_LANDLOCK); level++) {
        if (insists && !g_str_equal(wanted, level_names[level]))
            continue;
        g_autoptr(GError) cause = NULL;
        site->level = level;
        if (sandbox_site_try_level(site, level, &cause))
            return true;
        g_string_append_printf(causes, "\n  %s: %s", level_names[level], cause->message);
    }
    if (causes->len == 0)
        return fail_usage(error, "HEAPGRADE_SANDBOX is '%s'; use namespaces, landlock or, with --no-sandbox, none",
                          wanted);
    return fail_machine(error,
                        "cannot start a sandbox:%s\n"
                        "Run `heapgrade doctor` to see how to fix it. For code that you trust, there is --no-sandbox.",
                        causes->str);
}

SandboxSite *sandbox_site_open(const char *tools_folder, const Limits *limits, bool no_sandbox, GError **error)
{
    g_autoptr(SandboxSite) site = g_new0(SandboxSite, 1);
    site->limits = *limits;
    return lay_out(site, tools_folder, error) && choose_level(site, no_sandbox, error) ? g_steal_pointer(&site) : NULL;
}

void sandbox_site_close(SandboxSite *site)
{
    if (site == NULL)
        return;
    scratch_close(&site->scratch);
    g_free(site->probe);
    g_free(site->probe_32);
    g_free(site->tools);
    g_free(site->private_folder);
    g_free(site->grader_scratch);
    g_free(site);
}

void sandbox_site_expect_cxx(SandboxSite *site)
{
    site->expects_cxx = true;
}

SandboxLevel sandbox_site_level(const SandboxSite *site)
{
    return site->level;
}

const char *sandbox_site_tools(const SandboxSite *site)
{
    return site->tools;
}

const char *sandbox_site_scratch(const SandboxSite *site)
{
    return site->grader_scratch;
}
