/* Scores every submission of a results folder under today's files. This changes nothing; see publish.h. */
#ifndef HEAPGRADE_PIPELINE_GRADED_CLASS_H
#define HEAPGRADE_PIPELINE_GRADED_CLASS_H

#include "pipeline/course.h"
#include "results/class_results.h"

typedef struct {
    const Course *course;
    ClassResults *results;
    GHashTable *keys;      /* the set of those by which a mark can mean some submission */
    GPtrArray *stale;      /* the names of the submissions whose saved result is out of date */
    GPtrArray *unfinished; /* texts: for each submission whose grading has not ended, what to do */
    GPtrArray *damaged;    /* texts: for each stored file that cannot be read, what to do */
} GradedClass;

GradedClass *graded_class_new(const Course *course);
void graded_class_free(GradedClass *graded);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(GradedClass, graded_class_free)

/* Fails if a stored file is damaged. */
bool graded_class_is_readable(const GradedClass *graded, GError **error);
/* Fails unless every submission's grading has ended. No grade may leave the folder before that. */
bool graded_class_is_finished(const GradedClass *graded, GError **error);

#endif
