/* Finds what keeps a submission, or one of its exercises, from being run. */
#ifndef HEAPGRADE_PIPELINE_OBSTACLES_H
#define HEAPGRADE_PIPELINE_OBSTACLES_H

#include "checks/checks.h"
#include "intake/intake.h"

/* Reads the submission as intake_read does, and gives it a cause if it is for another edition of the assignment. */
Intake *obstacles_read(const Assignment *assignment, const Limits *limits, const Submission *submission,
                       GError **error);
/* The exercise's findings if its checks cannot run; otherwise NULL. */
GPtrArray *obstacles_findings(const Exercise *exercise, const Intake *intake, const RunOptions *options);

#endif
