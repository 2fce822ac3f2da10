#include "sandbox/launch.h"

#include "common/error.h"
#include "common/files.h"
#include "common/job/descriptor.h"
#include "common/wire/landlock.h"
#include "common/wire/protocol.h"
#include "sandbox/filter.h"
#include "sandbox/site.h"
#include "sandbox/view.h"

#include <grp.h>
#include <linux/capability.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

enum {
    STACK_BYTES = 8 << 20,
    OPEN_FILES = 128
};

typedef struct {
    const SandboxSite *site;
    const JobTerms *terms;
} Launch;

static const char *start_folder(const JobTerms *terms)
{
    return terms->role == ROLE_BUILD ? terms->workspace : terms->scratch;
}

static void require(bool done, const char *complaint)
{
    if (!done)
        _exit(write(STDERR_FILENO, complaint, strlen(complaint)) < 0 ? 3 : 2);
}

static void set_limit(__rlimit_resource_t resource, rlim_t value)
{
    struct rlimit limit;
    getrlimit(resource, &limit);
    limit.rlim_cur = limit.rlim_max = MIN(value, limit.rlim_max);
    require(setrlimit(resource, &limit) == 0, "cannot set a resource limit");
}

/* Runs between fork and exec, so it may only make system calls. */
static void confine_server(void *data)
{
    const Launch *launch = data;
    /* Away from Ctrl-C: the server must outlive the grader to end its job. A session of its own
     * would also take it out of the reach of `nice`. */
    require(setpgid(0, 0) == 0, "cannot start a process group");
    /* Some containers refuse this; `heapgrade doctor` says so. */
    personality(ADDR_NO_RANDOMIZE);
    /* What a job may use must not depend on the soft limits of the shell that started the grader. */
    set_limit(RLIMIT_AS, RLIM_INFINITY);
    set_limit(RLIMIT_DATA, RLIM_INFINITY);
    set_limit(RLIMIT_CPU, RLIM_INFINITY);
    set_limit(RLIMIT_STACK, STACK_BYTES);
    set_limit(RLIMIT_NOFILE, OPEN_FILES);
    if (launch->site->drops_root) {
        require(setgroups(0, NULL) == 0 && setgid(NOBODY) == 0 && setuid(NOBODY) == 0, "cannot give up root");
        prctl(PR_SET_DUMPABLE, 1, 0, 0, 0);
    }
    if (launch->site->level != SANDBOX_NAMESPACES) {
        struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
        struct __user_cap_data_struct none[_LINUX_CAPABILITY_U32S_3] = {0};
        require(syscall(SYS_capset, &header, none) == 0 && prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) == 0,
                "cannot give up privileges");
    }
    if (launch->site->level == SANDBOX_LANDLOCK) {
        require(landlock_allow(SERVER_RULESET_FD, "/proc/self", LANDLOCK_READ) && landlock_enforce(SERVER_RULESET_FD),
                "cannot enforce the Landlock rules");
    }
}

static bool add_program(GStrvBuilder *command, char *(*find)(const char *), const char *name, const char *package,
                        GError **error)
{
    g_autofree char *path = find(name);
    if (path == NULL)
        return fail_machine(error, "%s is not installed (the package is %s)", name, package);
    g_strv_builder_add(command, path);
    return true;
}

static GStrv server_command(const SandboxSite *site, const JobTerms *terms, GError **error)
{
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    if (site->level == SANDBOX_NAMESPACES) {
        if (!add_program(command, g_find_program_in_path, "bwrap", "bubblewrap", error))
            return NULL;
        /* As process 1, the server takes everything in the sandbox with it when it goes. */
        g_strv_builder_add_many(command, "--unshare-all", "--as-pid-1", "--cap-drop", "ALL", "--hostname", "sandbox",
                                "--chdir", start_folder(terms), NULL);
        view_add_mounts(command, site, terms);
    }
    if (terms->role == ROLE_MEMCHECK) {
        g_autofree char *xml = g_strdup_printf("--xml-fd=%d", SERVER_XML_FD);
        if (!add_program(command, sandbox_find_program, "valgrind", "valgrind", error))
            return NULL;
        g_strv_builder_add_many(command, "--quiet", "--xml=yes", xml, "--vgdb=no", "--command-line-only=yes",
                                "--leak-check=no", "--read-inline-info=no", "--run-libc-freeres=no",
                                "--run-cxx-freeres=no",
                                /* Only the C library's malloc is replaced, never a student's. */
                                "--soname-synonyms=somalloc=nouserintercepts", NULL);
    }
    g_strv_builder_add(command, terms->code == CODE_32_BIT ? site->probe_32 : site->probe);
    if (terms->code == CODE_32_BIT_EMULATED) {
        g_strv_builder_add_many(command, "--emulated-probe", site->probe_32, "--emulator", NULL);
        if (!add_program(command, sandbox_find_program, EMULATOR, "qemu-user", error))
            return NULL;
    }
    if (terms->role == ROLE_MEMCHECK)
        g_strv_builder_add(command, "--under-valgrind");
    else if (site->level == SANDBOX_LANDLOCK)
        g_strv_builder_add_many(command, "--landlock-site", site->scratch.path, NULL);
    /* Valgrind translates code on first use, so loading anything here spares each child the loader's share. */
    if (terms->role == ROLE_MEMCHECK ||
        (terms->role == ROLE_RUN && site->expects_cxx && terms->code != CODE_32_BIT_EMULATED))
        g_strv_builder_add_many(command, "--preload", site->expects_cxx ? "libstdc++.so.6" : "libdl.so.2", NULL);
    return g_strv_builder_end(command);
}

static int create_in(int folder, const char *name)
{
    return openat(folder, name, O_WRONLY | O_CREAT | O_TRUNC | O_APPEND | O_CLOEXEC, 0600);
}

/* Returns the server's socket, or -1. */
static int open_address(int folder, const JobTerms *terms)
{
    g_auto(Descriptor) file = create_in(folder, ADDRESS_TERMS);
    if (file < 0 || write(file, terms, sizeof *terms) != sizeof *terms)
        return -1;
    unlinkat(folder, ADDRESS_SOCKET, 0);
    return job_socket(folder, true);
}

bool server_start(Server *server, const SandboxSite *site, const JobTerms *terms, const char *address, GError **error)
{
    g_auto(GStrv) command = server_command(site, terms, error);
    if (command == NULL || !folder_make(address, error))
        return false;
    g_auto(Descriptor) folder = open(address, O_PATH | O_CLOEXEC);
    g_auto(Descriptor) log = create_in(folder, ADDRESS_LOG);
    g_auto(Descriptor) xml = create_in(folder, ADDRESS_XML);
    g_auto(Descriptor) filter = memfd_create("filter", MFD_CLOEXEC);
    g_auto(Descriptor) listener = open_address(folder, terms);
    if (log < 0 || xml < 0 || filter < 0 || listener < 0)
        return fail_errno(error, "cannot set up a sandbox in %s", address);
    if (site->level != SANDBOX_NONE && !filter_write(terms, filter, error))
        return false;
    bool landlocked = site->level == SANDBOX_LANDLOCK;
    g_auto(Descriptor) ruleset = landlocked ? view_ruleset(site, terms, error) : -1;
    if (landlocked && ruleset < 0)
        return false;
    int lifeline[2];
    if (pipe2(lifeline, O_CLOEXEC) != 0)
        return fail_errno(error, "cannot make a pipe");

    const int sources[] = {listener, lifeline[0], filter, xml, ruleset};
    const int targets[] = {SERVER_LISTENER_FD, SERVER_LIFELINE_FD, SERVER_FILTER_FD, SERVER_XML_FD, SERVER_RULESET_FD};
    g_autofree char *temporary = g_strconcat("TMPDIR=", terms->scratch, NULL);
    const char *const environment[] = {"PATH=" JOB_SEARCH_PATH, "LC_ALL=C", temporary, NULL};
    Launch launch = {site, terms};
    bool started = g_spawn_async_with_pipes_and_fds(start_folder(terms), (const char *const *)command, environment,
                                                    G_SPAWN_DO_NOT_REAP_CHILD, confine_server, &launch, -1, log, log,
                                                    sources, targets, G_N_ELEMENTS(sources) - (landlocked ? 0 : 1),
                                                    &server->process, NULL, NULL, NULL, error);
    close(lifeline[0]);
    server->lifeline = lifeline[1];
    if (!started) {
        close(lifeline[1]);
        server->process = 0;
    }
    return started;
}

bool server_is_running(Server *server)
{
    if (server->process != 0 && waitpid(server->process, NULL, WNOHANG) != 0) {
        close(server->lifeline);
        server->process = 0;
    }
    return server->process != 0;
}

void server_stop(Server *server)
{
    if (server->process == 0)
        return;
    close(server->lifeline);
    (void)TEMP_FAILURE_RETRY(waitpid(server->process, NULL, 0));
    server->process = 0;
}
