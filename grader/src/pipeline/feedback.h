/* Decides whose report goes where in the feedback zip. Nothing is written while the grading is unfinished. */
#ifndef HEAPGRADE_PIPELINE_FEEDBACK_H
#define HEAPGRADE_PIPELINE_FEEDBACK_H

#include "pipeline/course_files.h"

/* Packs every student's report and reproducers, named as their course system attaches them. */
bool export_feedback(const char *folder, const CourseOptions *options, const char *archive, GError **error);

#endif
