/* Runs the shards of a class as a Slurm job array, over a folder that every node shares. */
#ifndef HEAPGRADE_PIPELINE_SLURM_H
#define HEAPGRADE_PIPELINE_SLURM_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char **command;     /* heapgrade's arguments; each task runs them in the current folder, with --shard added */
    const char *folder; /* for the job script, the logs and the marks of finished tasks */
    guint tasks;
    guint cpus_per_task;
} SlurmArray;

bool slurm_is_here(GError **error);
guint slurm_usual_tasks(guint submissions);
/* Keeps other --slurm runs out of an array's `folder` until the descriptor that it returns is closed; -1 on failure.
 * Take it before anything in the results folder is changed. */
int slurm_lock(const char *folder, GError **error);
/* Submits the array, waits with progress on standard error, and submits lost tasks again. Ctrl-C cancels it.
 * An array that a killed run left in the queue is waited for, not submitted again. */
bool slurm_run(const SlurmArray *array, GError **error);

#endif
