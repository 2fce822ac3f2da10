/* Reads what Gradescope tells an autograder about a submission. */
#ifndef HEAPGRADE_LMS_GRADESCOPE_H
#define HEAPGRADE_LMS_GRADESCOPE_H

#include "results/origin.h"

/* From the metadata beside the submission at `path`. If that does not give the time, `time_doubt` says why. */
Origin *gradescope_origin(const char *path);

#endif
