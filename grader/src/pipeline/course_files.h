/* The instructor's files. A results folder remembers each one that it was given, reads it again on
 * every run, and keeps a copy, so that no mark is lost with a file. */
#ifndef HEAPGRADE_PIPELINE_COURSE_FILES_H
#define HEAPGRADE_PIPELINE_COURSE_FILES_H

#include "roster/class_rules.h"
#include "store/store.h"

/* In the results folder; read without being named. */
#define MARKS_FORM "marks.csv"

/* What the command line says. Any member may be NULL. */
typedef struct {
    GStrv paths[FILES_KIND_COUNT];
    GStrv forgotten;
    char *encoding;
    const char *further_roster; /* a gradebook's export, which is a roster too */
} CourseOptions;

void course_options_clear(CourseOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(CourseOptions, course_options_clear)

typedef struct Remembered Remembered;

typedef struct {
    GPtrArray *of[FILES_KIND_COUNT]; /* SavedFile, oldest first */
    const SavedFile *further_roster; /* one of the rosters, or NULL */
    Remembered *remembered;
    bool forgets_unfinished;
} CourseFiles;

bool course_files_read(CourseFiles *files, const Store *store, const CourseOptions *options, GError **error);
bool course_files_remember(const CourseFiles *files, const Store *store, GError **error);
void course_files_clear(CourseFiles *files);

#endif
