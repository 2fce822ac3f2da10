/* Grades a class into a results folder: here, as one shard, on a cluster, or inside a hosted grader. */
#ifndef HEAPGRADE_PIPELINE_GRADE_H
#define HEAPGRADE_PIPELINE_GRADE_H

#include "output/services.h"
#include "pipeline/course_files.h"
#include "pipeline/shard.h"

typedef struct {
    const Assignment *assignment;
    char **paths;
    const char *out;
    const CourseOptions *course;
    const Exercise *only; /* or NULL, as are the next four */
    const uint64_t *seed;
    const Service *service; /* it is one submission inside this hosted grader */
    const Shard *shard;
    const char *junit;
    char **slurm_command; /* not NULL: have Slurm tasks repeat this command, each with a shard */
    guint slurm_tasks;    /* 0: the usual number */
    guint jobs;           /* 0: one for each core */
    bool json;
    bool verbose;
    bool isolate;
    bool no_sandbox;
} GradeRequest;

/* Prints the results. It fails unless every submission got a grade. */
bool grade_class(const GradeRequest *request, GError **error);

#endif
