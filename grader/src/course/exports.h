/* What leaves the results folder for other systems. Each needs course_publish or
 * course_rescore to have run. */
#ifndef HEAPGRADE_COURSE_EXPORTS_H
#define HEAPGRADE_COURSE_EXPORTS_H

#include "course/course.h"
#include "lms/gradebook.h"

typedef struct {
    const char *column;
    PointsMode mode;
    bool missing_get_zero;
} GradebookChoices;

/* Fills in the export that course_read was given as its further roster. */
bool course_fill_gradebook(const Course *course, const GradebookChoices *choices, Gradebook *gradebook, GError **error);
/* Packs every student's page and reproducers, named as their course system takes them. */
bool course_pack_feedback(const Course *course, const char *archive, guint *count, GError **error);
/* As similarity.h describes them; NULL if nothing was compared. */
const json_t *course_similar_pairs(const Course *course);
bool course_export_for_jplag(const Course *course, const char *folder, GError **error);

#endif
