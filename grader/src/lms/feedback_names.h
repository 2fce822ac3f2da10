/* The names under which Canvas and Moodle attach the files of a feedback zip. */
#ifndef HEAPGRADE_LMS_FEEDBACK_NAMES_H
#define HEAPGRADE_LMS_FEEDBACK_NAMES_H

#include "results/origin.h"

/* What has to be under a name. The later ones hold more of the feedback. */
typedef enum {
    FEEDBACK_NONE, /* nothing that heapgrade writes would open under that name */
    FEEDBACK_TEXT,
    FEEDBACK_PAGE,
    FEEDBACK_ARCHIVE, /* of the kind that the name says */
    FEEDBACK_FOLDER
} FeedbackForm;

/* Canvas gives the file the name of one of the student's own uploads, so its form must suit that name. Of several
 * uploads, this takes the one that can hold most. NULL if none will do. */
char *canvas_feedback_name(const Origin *origin, FeedbackForm *form);
/* `id` is a participant's, or for group work the group's. */
char *moodle_feedback_folder(const char *name, const char *id);
/* A folder that no system attaches, for handing out in another way. */
char *plain_feedback_folder(const char *name);

#endif
