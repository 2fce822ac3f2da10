/* One job array, and the only calls of sbatch, squeue and scancel. The user's environment steers where an array is
 * submitted. After that it is followed by its own cluster and id, whatever the environment says. */
#ifndef HEAPGRADE_PIPELINE_SLURM_JOB_H
#define HEAPGRADE_PIPELINE_SLURM_JOB_H

#include "results/record.h"

typedef struct {
    char *id;            /* NULL until sbatch has answered */
    char *cluster;       /* NULL for the local one; before there is an id, the list that sbatch may choose from */
    char *configuration; /* SLURM_CONF when it was submitted, or NULL */
} SlurmJob;
DECLARE_RECORD(SlurmJob, slurm_job_type)

/* A job that is about to be submitted from this environment. */
SlurmJob *slurm_job_new(void);
/* `options` are for sbatch, and end with NULL. */
bool slurm_job_submit(SlurmJob *job, const char *const *options, const char *script, GError **error);
/* For a job whose id never arrived: looks in the queue for `script`, and sets the id if it is there. */
bool slurm_job_find(SlurmJob *job, const char *script, GError **error);
/* Is any of its tasks waiting or running? */
bool slurm_job_is_queued(const SlurmJob *job, bool *is_queued, GError **error);
void slurm_job_cancel(const SlurmJob *job);

#endif
