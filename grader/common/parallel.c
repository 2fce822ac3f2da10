#include "common/parallel.h"

#include <sched.h>

typedef struct {
    GMutex lock;
    guint next;
    guint count;
    guint workers_started;
    ParallelWork *work;
    void *data;
    GError *error;
} Team;

static void *run_worker(void *data)
{
    Team *team = data;
    g_mutex_lock(&team->lock);
    guint worker = team->workers_started++;
    while (team->next < team->count && team->error == NULL) {
        guint index = team->next++;
        g_mutex_unlock(&team->lock);
        g_autoptr(GError) error = NULL;
        team->work(team->data, index, worker, &error);
        g_mutex_lock(&team->lock);
        if (team->error == NULL)
            team->error = g_steal_pointer(&error);
    }
    g_mutex_unlock(&team->lock);
    return NULL;
}

bool parallel_for(guint count, guint workers, ParallelWork *work, void *data, GError **error)
{
    Team team = {.count = count, .work = work, .data = data};
    g_mutex_init(&team.lock);
    g_autoptr(GPtrArray) threads = g_ptr_array_new();
    for (guint worker = 1; worker < MIN(workers, count); worker++) {
        GThread *thread = g_thread_try_new("worker", run_worker, &team, NULL);
        if (thread != NULL)
            g_ptr_array_add(threads, thread);
    }
    run_worker(&team);
    for (guint i = 0; i < threads->len; i++)
        g_thread_join(threads->pdata[i]);
    g_mutex_clear(&team.lock);
    if (team.error == NULL)
        return true;
    g_propagate_error(error, team.error);
    return false;
}

guint parallel_cores(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (guint)CPU_COUNT(&allowed) : g_get_num_processors();
}
