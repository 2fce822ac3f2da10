/* Looks for hard-coding: code that passes every public test and fails their near neighbours. */
#ifndef HEAPGRADE_CHECKS_NEIGHBOURS_H
#define HEAPGRADE_CHECKS_NEIGHBOURS_H

#include "checks/exercise_run.h"

/* May add a flag to the findings. It may load the reference into the workspace, so it comes last. */
bool neighbours_compare(const ExerciseRun *run, const GPtrArray *findings, GError **error);

#endif
