/* The instructor's files. A results folder remembers each one that it was given, reads it again on
 * every run, and keeps a copy, so that no mark is lost with a file. */
#ifndef HEAPGRADE_COURSE_FILES_H
#define HEAPGRADE_COURSE_FILES_H

#include "lms/saved_file.h"
#include "store/store.h"

/* In the results folder; read without being named. */
#define MARKS_FORM "marks.csv"

typedef enum {
    FILES_SETTINGS,
    FILES_ROSTER,
    FILES_TEAMS,
    FILES_MARKS,
    FILES_KIND_COUNT
} FileKind;

typedef struct {
    GPtrArray *of[FILES_KIND_COUNT]; /* SavedFile, oldest first */
    json_t *record;
    json_t *earlier_record;
} CourseFiles;

/* `further_roster` is read after those that the options name, and may be NULL. */
bool course_files_read(CourseFiles *files, const Store *store, const char *further_roster, GError **error);
bool course_files_remember(const CourseFiles *files, const Store *store, GError **error);
void course_files_clear(CourseFiles *files);

#endif
