/* Fills grades into an instructor's own export from Canvas, Moodle or Blackboard, in the form that the
 * same system imports. */
#ifndef HEAPGRADE_LMS_GRADEBOOK_H
#define HEAPGRADE_LMS_GRADEBOOK_H

#include "lms/people.h"

typedef struct {
    double points;
    char *comment; /* plain text, or NULL; the gradebook frees it */
} Grade;

/* Returns false to leave the student's row as it is. */
typedef bool (*GradeSource)(const Person *person, Grade *grade, void *data);

typedef enum {
    POINTS_MUST_AGREE, /* a column with another maximum is an error */
    POINTS_SCALED,
    POINTS_KEPT
} PointsMode;

typedef struct {
    const char *column; /* part of its heading; may be NULL where there is only one */
    double max_score;
    PointsMode mode;
    GradeSource source;
    void *data;
} GradebookRequest;

typedef struct {
    GBytes *contents;
    const char *system;
    char *column;
    bool has_tabs;
    guint filled;
    guint unchanged;
    guint capped; /* Moodle ignores a grade above the maximum, so these were lowered to it */
} Gradebook;

bool gradebook_fill(Gradebook *gradebook, const SavedFile *export, const GradebookRequest *request, GError **error);
void gradebook_clear(Gradebook *gradebook);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Gradebook, gradebook_clear)

#endif
