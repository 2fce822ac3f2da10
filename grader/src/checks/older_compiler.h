/* Code that only the course's own, older compiler took is not the student's fault, so a person marks it. */
#ifndef HEAPGRADE_CHECKS_OLDER_COMPILER_H
#define HEAPGRADE_CHECKS_OLDER_COMPILER_H

#include "checks/exercise_run.h"

/* If every error of the build is one that the assignment lists, makes the exercise's checks pending. */
void older_compiler_excuse(const ExerciseRun *run, const GPtrArray *findings);

#endif
