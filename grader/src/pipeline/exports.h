/* What leaves a results folder for a course system. Nothing leaves while its grading is unfinished. */
#ifndef HEAPGRADE_PIPELINE_EXPORTS_H
#define HEAPGRADE_PIPELINE_EXPORTS_H

#include "lms/gradebook.h"
#include "pipeline/course_files.h"

typedef struct {
    const char *export; /* the course system's own file */
    const char *out;    /* NULL: import.csv or import.xls in the results folder */
    const char *column;
    PointsMode mode;
    bool missing_get_zero;
} GradebookChoices;

/* Fills the scores into a copy of the export, which serves as a roster too. */
bool export_gradebook(const char *folder, const CourseOptions *options, const GradebookChoices *choices,
                      GError **error);
/* Packs every student's page and reproducers, named as their course system takes them. */
bool export_feedback(const char *folder, const CourseOptions *options, const char *archive, GError **error);

#endif
