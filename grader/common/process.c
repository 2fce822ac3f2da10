#include "common/process.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LIMITED_MEMORY_MB = 4096,
    WALL_TIMES_CPU = 20
};

static void set_limit(int resource, rlim_t soft, rlim_t hard)
{
    setrlimit((__rlimit_resource_t)resource, &(struct rlimit){soft, hard});
}

static void set_up_child(void *data)
{
    const Process *process = data;
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (process->cpu_seconds == 0)
        return;
    (void)signal(SIGXFSZ, SIG_DFL);
    set_limit(RLIMIT_CORE, 0, 0);
    set_limit(RLIMIT_CPU, process->cpu_seconds, process->cpu_seconds + 1);
    set_limit(RLIMIT_FSIZE, (rlim_t)process->file_mb << 20, (rlim_t)process->file_mb << 20);
    set_limit(RLIMIT_DATA, (rlim_t)LIMITED_MEMORY_MB << 20, (rlim_t)LIMITED_MEMORY_MB << 20);
    alarm(process->cpu_seconds * WALL_TIMES_CPU);
}

static GStrv environment_of(const Process *process)
{
    const char *search_path = g_getenv("PATH");
    GStrv environment = process->cpu_seconds == 0
                            ? g_get_environ()
                            : g_environ_setenv(NULL, "PATH", search_path ? search_path : "/usr/bin:/bin", TRUE);
    for (const char *const *setting = process->environment; setting != NULL && *setting != NULL; setting++) {
        g_auto(GStrv) parts = g_strsplit(*setting, "=", 2);
        environment = parts[1] != NULL ? g_environ_setenv(environment, parts[0], parts[1], TRUE)
                                       : g_environ_unsetenv(environment, parts[0]);
    }
    return environment;
}

bool process_run(const Process *process, GError **error)
{
    const char *name = path_base(process->argv[0]);
    g_auto(GStrv) environment = environment_of(process);
    g_autofree char *printed = NULL;
    g_autofree char *complaints = NULL;
    g_autoptr(GError) cause = NULL;
    int status = 0;
    if (!g_spawn_sync(process->folder, (char **)process->argv, environment, G_SPAWN_SEARCH_PATH, set_up_child,
                      (void *)process, &printed, &complaints, &status, &cause)) {
        return g_error_matches(cause, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT)
                   ? fail_machine(error, "cannot run %s; is it installed?", name)
                   : fail_machine(error, "cannot run %s: %s", name, cause->message);
    }
    if (process->ending_signal != NULL)
        *process->ending_signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (!g_spawn_check_wait_status(status, &cause)) {
        g_autofree char *words = text_excerpt(complaints[0] != '\0' ? complaints : printed, 60, 400);
        return words[0] != '\0' ? fail_machine(error, "%s", words)
                                : fail_machine(error, "%s: %s", name, cause->message);
    }
    if (process->output != NULL)
        *process->output = g_steal_pointer(&printed);
    return true;
}
