/* Ends an interrupted run. The handler executes the program afresh, which stops
 * every thread at once, so that none records the interruption as a result. The
 * new image keeps the process's children: it ends them, removes the scratch
 * folder, and dies of the same signal, all before main. */
#include "common/job/descriptor.h"
#include "common/job/job_processes.h"
#include "sandbox/scratch.h"

#include <signal.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#define SIGNAL_VARIABLE "HEAPGRADE_INTERRUPTED_BY"
#define PARENT_VARIABLE "HEAPGRADE_INTERRUPTED_IN"
#define SPARED_VARIABLE "HEAPGRADE_INTERRUPTED_SPARES"

static pid_t grader;
static char signal_setting[] = SIGNAL_VARIABLE "=00";
static char *settings[] = {signal_setting, NULL, NULL, NULL};

static void restart_to_clean_up(int number)
{
    if (getpid() == grader) {
        signal_setting[sizeof signal_setting - 3] = (char)('0' + number / 10);
        signal_setting[sizeof signal_setting - 2] = (char)('0' + number % 10);
        execve("/proc/self/exe", (char *[]){"heapgrade", NULL}, settings);
    }
    signal(number, SIG_DFL);
    raise(number);
}

/* A shell can leave children to the program that it becomes, as with `> >(tee log)`. They are not ours to end. */
static char *list_inherited_children(void)
{
    GString *list = g_string_new(SPARED_VARIABLE "=,");
    siginfo_t info;
    if (waitid(P_ALL, 0, &info, WEXITED | WNOHANG | WNOWAIT) == 0) {
        g_autoptr(GArray) children = process_children();
        for (guint i = 0; i < children->len; i++)
            g_string_append_printf(list, "%d,", g_array_index(children, pid_t, i));
    }
    return g_string_free(list, FALSE);
}

void interrupt_install(const char *parent)
{
    if (grader == getpid())
        return;
    grader = getpid();
    settings[1] = g_strconcat(PARENT_VARIABLE "=", parent, NULL);
    settings[2] = list_inherited_children();

    struct sigaction action = {.sa_handler = restart_to_clean_up};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    /* These two are ignored on purpose, if at all: by nohup, say. */
    const int optional[] = {SIGHUP, SIGPIPE};
    for (size_t i = 0; i < G_N_ELEMENTS(optional); i++) {
        struct sigaction old;
        if (sigaction(optional[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(optional[i], &action, NULL);
    }
}

/* Returns whether there was any. Their own children then become ours. */
static bool end_children(const char *spared)
{
    bool any = false;
    g_autoptr(GArray) children = process_children();
    for (guint i = 0; i < children->len; i++) {
        pid_t child = g_array_index(children, pid_t, i);
        g_autofree char *entry = g_strdup_printf(",%d,", child);
        if (strstr(spared, entry) == NULL && kill(child, SIGKILL) == 0)
            any |= waitpid(child, NULL, 0) == child;
    }
    return any;
}

__attribute__((constructor)) static void clean_up_if_interrupted(void)
{
    const char *cause = g_getenv(SIGNAL_VARIABLE);
    const char *parent = g_getenv(PARENT_VARIABLE);
    const char *spared = g_getenv(SPARED_VARIABLE);
    if (cause == NULL || parent == NULL || spared == NULL)
        return;
    prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0);
    while (end_children(spared))
        continue;
    scratch_sweep(parent);

    int number = (int)g_ascii_strtoll(cause, NULL, 10);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
    _exit(128 + number);
}
