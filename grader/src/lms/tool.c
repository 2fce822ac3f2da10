#include "lms/tool.h"

#include "util/error.h"
#include "util/text.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    MEMORY_MB = 4096,
    WALL_TIMES_CPU = 20
};

static void confine(void *data)
{
    const Tool *tool = data;
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    (void)signal(SIGXFSZ, SIG_DFL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    setrlimit(RLIMIT_CPU, &(struct rlimit){tool->cpu_seconds, tool->cpu_seconds + 1});
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)tool->file_mb << 20, (rlim_t)tool->file_mb << 20});
    setrlimit(RLIMIT_DATA, &(struct rlimit){(rlim_t)MEMORY_MB << 20, (rlim_t)MEMORY_MB << 20});
    alarm(tool->cpu_seconds * WALL_TIMES_CPU);
}

char *tool_run(const Tool *tool, int *ending_signal, GError **error)
{
    const char *search_path = g_getenv("PATH");
    g_auto(GStrv) environment = g_environ_setenv(g_strdupv((char **)tool->environment), "PATH",
                                                 search_path != NULL ? search_path : "/usr/bin:/bin", TRUE);
    g_autofree char *output = NULL;
    g_autofree char *complaint = NULL;
    int status = 0;
    if (!g_spawn_sync(tool->folder, (char **)tool->argv, environment, G_SPAWN_SEARCH_PATH, confine, (void *)tool,
                      &output, &complaint, &status, NULL)) {
        fail_machine(error, "cannot run %s; is it installed?", tool->argv[0]);
        return NULL;
    }
    if (ending_signal != NULL)
        *ending_signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (status == 0)
        return g_steal_pointer(&output);
    g_autofree char *excerpt = text_excerpt(WIFSIGNALED(status) ? g_strsignal(WTERMSIG(status)) : complaint, 2, 200);
    g_autofree char *shown = text_printable(excerpt);
    fail_machine(error, "%s failed: %s", tool->argv[0], shown);
    return NULL;
}
