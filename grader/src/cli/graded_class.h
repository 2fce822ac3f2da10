/* What the commands that work on an existing results folder share. */
#ifndef HEAPGRADE_CLI_GRADED_CLASS_H
#define HEAPGRADE_CLI_GRADED_CLASS_H

#include "cli/cli.h"
#include "course/exports.h"

typedef struct {
    Assignment *assignment;
    Store *store;
    Course *course;
} GradedClass;

/* Scores the folder again under today's files, so that nothing stale leaves it. */
bool graded_class_open(GradedClass *graded, const char *folder, const char *further_roster, GError **error);
void graded_class_clear(GradedClass *graded);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(GradedClass, graded_class_clear)

#endif
