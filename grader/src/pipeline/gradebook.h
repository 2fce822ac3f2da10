/* Decides which score goes into which row of a course system's export, and says what the import will change. Nothing
 * is written while the grading is unfinished. */
#ifndef HEAPGRADE_PIPELINE_GRADEBOOK_H
#define HEAPGRADE_PIPELINE_GRADEBOOK_H

#include "pipeline/course_files.h"

/* What to do if the column's maximum is not the assignment's. */
typedef enum {
    POINTS_MUST_AGREE,
    POINTS_SCALED,
    POINTS_KEPT
} PointsMode;

typedef struct {
    const char *export; /* the course system's own file */
    const char *out;    /* NULL: import.csv or import.xls in the results folder */
    const char *column;
    PointsMode mode;
    bool missing_get_zero;
    bool keeps_grades; /* fill only the cells that hold no grade */
} GradebookChoices;

/* Fills the scores into a copy of the export, which serves as a roster too. */
bool export_gradebook(const char *folder, const CourseOptions *options, const GradebookChoices *choices,
                      GError **error);

#endif
