/* heapgrade-probe: the server that runs inside a sandbox. Only the grader starts it.
 *
 *   heapgrade ── [bwrap] ── server ── job ── whatever the job starts
 *       └── suite
 *
 * The grader and its suites are the clients (see protocol.h), and watch each job
 * from outside. The server only forks, kills and reaps. It never reads a
 * request, so a child inherits nothing of the jobs before it. */
#include "probe/host.h"
#include "probe/server.h"
#include "probe/threads/scheduler.h"
#include "probe/warm_up.h"

#include <dlfcn.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <unistd.h>

static bool load_filter(void)
{
    static struct sock_filter code[BPF_MAXINSNS];
    ssize_t size = pread(SERVER_FILTER_FD, code, sizeof code, 0);
    if (size < 0)
        server_die("heapgrade starts this program itself; cannot read the seccomp filter");
    close(SERVER_FILTER_FD);
    struct sock_fprog program = {.len = (unsigned short)((size_t)size / sizeof code[0]), .filter = code};
    if (size > 0 && prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program, 0, 0) != 0)
        server_die("cannot load the seccomp filter");
    return size > 0;
}

/* Jobs must not depend on how the grader was started. */
static void forget_inherited_state(void)
{
    for (int number = 1; number < SIGSYS; number++) {
        if (number != SIGKILL && number != SIGSTOP)
            signal(number, SIG_DFL);
    }
    umask(022);
    /* Huge pages would make one touched byte count as megabytes, on some machines only. */
    prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], TRIAL_OPTION) == 0)
        return 0;
    if (argc == 3 && strcmp(argv[1], "--free-run") == 0)
        scheduler_free_run(argv[2]);
    if (argc == 3 && strcmp(argv[1], SCRIPT_OPTION) == 0)
        host_run(argv[2]);

    ServerOptions options = {0};
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--under-valgrind") == 0)
            options.under_valgrind = true;
        else if (strcmp(argv[i], "--landlock-site") == 0)
            options.landlock_site = argv[++i];
        else if (strcmp(argv[i], "--emulator") == 0)
            options.emulation.emulator = argv[++i];
        else if (strcmp(argv[i], "--emulated-probe") == 0)
            options.emulation.probe = argv[++i];
        else if (strcmp(argv[i], "--preload") == 0)
            (void)dlopen(argv[++i], RTLD_NOW); /* only saves each child the work */
    }
    if (options.under_valgrind)
        warm_up();
    forget_inherited_state();
    /* Orphans come to the server, and no job can open its memory or descriptors. */
    if (prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) != 0 || prctl(PR_SET_DUMPABLE, 0, 0, 0, 0) != 0)
        server_die("cannot guard the server");
    options.filtered = load_filter();
    server_run(&options);
}
