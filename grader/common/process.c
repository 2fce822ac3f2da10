#include "common/process.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LIMITED_MEMORY_MB = 4096,
    WALL_TIMES_CPU = 20
};

typedef struct {
    const Process *process;
    int input; /* descriptors, or -1 */
    int output;
} Child;

static void set_limit(int resource, rlim_t soft, rlim_t hard)
{
    setrlimit((__rlimit_resource_t)resource, &(struct rlimit){soft, hard});
}

static void set_up_child(void *data)
{
    const Child *child = data;
    const Process *process = child->process;
    if ((child->input >= 0 && dup2(child->input, STDIN_FILENO) < 0) ||
        (child->output >= 0 && dup2(child->output, STDOUT_FILENO) < 0))
        abort();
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

static bool is_fault_of_input(int status, const char *complaints)
{
    if (!WIFSIGNALED(status))
        return strstr(complaints, "No space left") == NULL && strstr(complaints, "shared libraries") == NULL;
    return WTERMSIG(status) != SIGKILL && WTERMSIG(status) != SIGTERM && WTERMSIG(status) != SIGINT;
}

static bool run_child(Child *child, GError **error)
{
    const Process *process = child->process;
    const char *name = path_base(process->argv[0]);
    g_auto(GStrv) environment = environment_of(process);
    g_autofree char *printed = NULL;
    g_autofree char *complaints = NULL;
    g_autoptr(GError) cause = NULL;
    int status = 0;
    if (!g_spawn_sync(process->folder, (char **)process->argv, environment, G_SPAWN_SEARCH_PATH, set_up_child, child,
                      &printed, &complaints, &status, &cause)) {
        return g_error_matches(cause, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT)
                   ? fail_machine(error, "cannot run %s; is it installed?", name)
                   : fail_machine(error, "cannot run %s: %s", name, cause->message);
    }
    if (process->ending_signal != NULL)
        *process->ending_signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (!g_spawn_check_wait_status(status, &cause)) {
        if (process->input_is_at_fault != NULL)
            *process->input_is_at_fault = is_fault_of_input(status, complaints);
        g_autofree char *words = text_excerpt(complaints[0] != '\0' ? complaints : printed, 60, 400);
        return words[0] != '\0' ? fail_machine(error, "%s", words)
                                : fail_machine(error, "%s: %s", name, cause->message);
    }
    if (process->output != NULL)
        *process->output = g_steal_pointer(&printed);
    return true;
}

/* It has no name, so nothing is left behind however the grader ends. */
static bool open_temporary(int *descriptor, GBytes *contents, GError **error)
{
    g_autofree char *path = g_build_filename(g_get_tmp_dir(), "heapgrade-XXXXXX", NULL);
    *descriptor = g_mkstemp_full(path, O_RDWR | O_CLOEXEC, 0600);
    if (*descriptor < 0 || unlink(path) != 0)
        return fail_errno(error, "cannot write in %s", g_get_tmp_dir());
    gsize size = 0;
    const char *bytes = contents != NULL ? g_bytes_get_data(contents, &size) : NULL;
    for (gsize done = 0; done < size;) {
        ssize_t written = pwrite(*descriptor, bytes + done, size - done, (off_t)done);
        if (written < 0)
            return fail_errno(error, "cannot write in %s", g_get_tmp_dir());
        done += (gsize)written;
    }
    return true;
}

bool process_run(const Process *process, GError **error)
{
    Child child = {process, -1, -1};
    bool succeeded = (process->input == NULL || open_temporary(&child.input, process->input, error)) &&
                     (process->bytes == NULL || open_temporary(&child.output, NULL, error)) && run_child(&child, error);
    if (child.input >= 0)
        close(child.input);
    if (process->bytes == NULL || child.output < 0)
        return succeeded;
    g_autoptr(GMappedFile) printed = g_mapped_file_new_from_fd(child.output, FALSE, succeeded ? error : NULL);
    close(child.output);
    *process->bytes = printed != NULL ? g_mapped_file_get_bytes(printed) : NULL;
    return succeeded && printed != NULL;
}
