/* A course: a results folder together with the instructor's files for it. */
#ifndef HEAPGRADE_PIPELINE_COURSE_H
#define HEAPGRADE_PIPELINE_COURSE_H

#include "pipeline/course_files.h"
#include "roster/context.h"

typedef struct {
    const Assignment *assignment;
    Store *store;
    CourseFiles files;
    ClassRules *rules;
} Course;

/* Opens the folder as store_open does, and reads the files that `options` name and those that the folder remembers.
 * Nothing is changed before course_accept, so a command can still be refused. */
Course *course_open(const Assignment *assignment, const char *folder, bool shared, const CourseOptions *options,
                    GError **error);
/* Makes the folder remember its assignment and the files. */
bool course_accept(const Course *course, GError **error);
/* Lets the rules know of these submissions, since whose one is may depend on the names of the others. */
void course_meet(const Course *course, const GPtrArray *submissions);
void course_close(Course *course);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Course, course_close)

/* The rest are thread-safe. */
/* Sets the cutoff in the origin of each repository among `submissions`, which are all that the run has found. */
void course_set_cutoffs(const Course *course, const GPtrArray *submissions);
/* Save the submission's files first: they may name its team. */
SubmissionContext *course_context(const Course *course, const Examination *examination);
/* Scores the stored examination of a submission. */
Result *course_stored_result(const Course *course, const char *name, GError **error);
/* Are the result and the student's feedback in the folder already? */
bool course_has_saved(const Course *course, const Result *result);
/* Writes them, unless they are. */
bool course_save(const Course *course, const Result *result, GError **error);
/* Is a form in the results folder blank: both the copy that this run read, and the file, which somebody may have filled
 * in since? */
bool course_form_is_blank(const Course *course, FileKind kind, const char *path,
                          bool (*is_blank)(const Course *course, const SavedFile *file));
/* The path of a file at the top of the results folder. */
char *course_path(const Course *course, const char *name);

#endif
