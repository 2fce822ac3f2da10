/* Runs the shards of a class as a Slurm job array, over a folder that every node shares. */
#ifndef HEAPGRADE_PIPELINE_SLURM_H
#define HEAPGRADE_PIPELINE_SLURM_H

#include <glib.h>
#include <stdbool.h>

typedef struct {
    char **command;     /* heapgrade's arguments; each task runs them in the current folder, with --shard added */
    const char *folder; /* for the job script, the logs and the marks of finished tasks; emptied first */
    guint tasks;
    guint cpus_per_task;
} SlurmArray;

bool slurm_is_here(GError **error);
guint slurm_usual_tasks(guint submissions);
/* Submits the array, waits with progress on standard error, and submits lost tasks again. Ctrl-C cancels it. */
bool slurm_run(const SlurmArray *array, GError **error);

#endif
