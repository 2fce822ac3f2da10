/* The folders that a job can write. A run starts in its scratch folder, where
 * links stand for the workspace's files: so it can write a log beside its
 * program, and still cannot change the workspace. */
#ifndef HEAPGRADE_COMMON_JOB_JOB_FOLDERS_H
#define HEAPGRADE_COMMON_JOB_JOB_FOLDERS_H

#include "common/job/job_terms.h"

/* Before a job: links each of the workspace's files into a run's scratch folder. */
bool job_folders_prepare(const JobTerms *terms, GError **error);
/* The bytes in the folders that the job can write. */
uint64_t job_folders_size(const JobTerms *terms);
/* After a job: removes what it left in its scratch folder. */
void job_folders_clean(const JobTerms *terms);

#endif
