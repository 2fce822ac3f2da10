/* Ends a suite whose own code does not stop. It counts seconds on a thread, and so none while the machine sleeps or
 * the process is stopped. Student code has its own limits, so a script counts for one second at most. */
#include "core/internal.h"

static GMutex lock;
static const char *watched; /* a check's id */
static bool counts_scripts;
static bool in_script;
static bool script_is_counted;
static guint seconds;

static void *watch(void *limit)
{
    for (;;) {
        g_usleep(G_USEC_PER_SEC);
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
        seconds += !in_script || (counts_scripts && !script_is_counted);
        script_is_counted = true;
        if (watched != NULL && seconds > GPOINTER_TO_UINT(limit))
            kit_die(
                "its test of '%s' had not ended after %u s (the limit rule_seconds); look for an endless loop in it",
                watched, GPOINTER_TO_UINT(limit));
    }
    return NULL;
}

void watchdog_restart(const char *check, bool with_scripts)
{
    static GThread *thread;
    guint limit = (guint)json_get_number(plan_get(), "rule_seconds");
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&lock);
    watched = check;
    counts_scripts = with_scripts;
    seconds = 0;
    if (thread == NULL && limit > 0)
        thread = g_thread_new("watchdog", watch, GUINT_TO_POINTER(limit));
}

JobOutcome *watched_job_run(const char *address, const Job *job, GError **error)
{
    g_mutex_lock(&lock);
    in_script = true;
    script_is_counted = false;
    g_mutex_unlock(&lock);
    JobOutcome *outcome = job_run(address, job, error);
    g_mutex_lock(&lock);
    in_script = false;
    g_mutex_unlock(&lock);
    return outcome;
}
