#include "pipeline/course.h"

#include "common/files.h"
#include "output/feedback_folder.h"
#include "output/pages.h"
#include "store/submissions.h"

Course *course_open(const Assignment *assignment, const char *folder, bool shared, const CourseOptions *options,
                    GError **error)
{
    g_autoptr(Course) course = g_new(Course, 1);
    *course = (Course){.assignment = assignment, .store = store_open(folder, assignment, shared, error)};
    if (course->store != NULL && course_files_read(&course->files, course->store, options, error))
        course->rules = class_rules_read(assignment, course->files.of, error);
    return course->rules != NULL ? g_steal_pointer(&course) : NULL;
}

bool course_accept(const Course *course, GError **error)
{
    if (course->files.forgets_unfinished)
        store_unqueue_all(course->store);
    return store_claim(course->store, error) && course_files_remember(&course->files, course->store, error);
}

void course_close(Course *course)
{
    g_clear_pointer(&course->rules, class_rules_free);
    course_files_clear(&course->files);
    g_clear_pointer(&course->store, store_close);
    g_free(course);
}

SubmissionContext *course_context(const Course *course, const Examination *examination)
{
    g_autofree char *sources = store_sources_folder(course->store, examination->submission);
    return context_new(course->rules, examination->submission, examination->origin, sources);
}

Result *course_stored_result(const Course *course, const char *name, GError **error)
{
    g_autoptr(Examination) examination = store_load_examination(course->store, name, error);
    g_autoptr(SubmissionContext) context = examination != NULL ? course_context(course, examination) : NULL;
    return context != NULL ? context_score(context, course->rules, examination, NULL) : NULL;
}

/* The page is written last, so with it in place the rest of the feedback is too. */
bool course_has_saved(const Course *course, const Result *result)
{
    g_autofree char *folder = store_feedback_folder(course->store, result->submission);
    g_autofree char *page_path = g_build_filename(folder, STUDENT_PAGE, NULL);
    g_autofree char *page = student_page(result, NULL);
    g_autofree char *result_path = store_result_path(course->store, result->submission);
    g_autoptr(json_t) document = record_to_json(result);
    g_autofree char *text = json_to_file_text(document);
    return page != NULL && file_holds(page_path, page, strlen(page)) && file_holds(result_path, text, strlen(text));
}

bool course_save(const Course *course, const Result *result, GError **error)
{
    g_autofree char *folder = store_feedback_folder(course->store, result->submission);
    g_autofree char *path = store_result_path(course->store, result->submission);
    return course_has_saved(course, result) ||
           (feedback_write(result, folder, error) && store_write_record(path, result, error) &&
            feedback_write_page(result, folder, error));
}

char *course_path(const Course *course, const char *name)
{
    return g_build_filename(store_folder(course->store), name, NULL);
}
