#include "util/process.h"

#include "util/error.h"
#include "util/text.h"

#include <signal.h>
#include <sys/prctl.h>

static void tie_to_parent(void *unused)
{
    (void)unused;
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

bool process_run(const char *const *argv, const char *folder, const char *const *settings, char **output,
                 GError **error)
{
    g_auto(GStrv) environment = g_get_environ();
    for (; settings != NULL && *settings != NULL; settings++) {
        g_auto(GStrv) parts = g_strsplit(*settings, "=", 2);
        environment = g_environ_setenv(environment, parts[0], parts[1], TRUE);
    }
    g_autofree char *printed = NULL;
    g_autofree char *complaints = NULL;
    g_autoptr(GError) cause = NULL;
    int status = 0;
    if (!g_spawn_sync(folder, (char **)argv, environment, G_SPAWN_SEARCH_PATH, tie_to_parent, NULL, &printed,
                      &complaints, &status, &cause))
        return fail_machine(error, "%s", cause->message);
    if (!g_spawn_check_wait_status(status, &cause)) {
        g_autofree char *name = g_path_get_basename(argv[0]);
        g_autofree char *words = text_excerpt(complaints[0] != '\0' ? complaints : printed, 60, 400);
        return words[0] != '\0' ? fail_machine(error, "%s", words)
                                : fail_machine(error, "%s: %s", name, cause->message);
    }
    if (output != NULL)
        *output = g_steal_pointer(&printed);
    return true;
}
