#include "pipeline/course.h"

#include "common/files.h"
#include "intake/intake.h"
#include "output/feedback_folder.h"
#include "output/pages.h"
#include "store/submissions.h"

/* The names of the stored submissions and of `submissions`. */
static ClassNames *names_with(const Course *course, const GPtrArray *submissions)
{
    g_autoptr(GPtrArray) names = store_names(course->store);
    FOR_EACH (const Submission, submission, submissions)
        texts_add(names, "%s", submission->name);
    return class_names_new(course->assignment, course->rules->roster, names);
}

Course *course_open(const Assignment *assignment, const char *folder, bool shared, const CourseOptions *options,
                    GError **error)
{
    g_autoptr(Course) course = g_new(Course, 1);
    *course = (Course){.assignment = assignment, .store = store_open(folder, assignment, shared, error)};
    if (course->store != NULL && course_files_read(&course->files, course->store, options, error))
        course->rules = class_rules_read(assignment, course->files.of, error);
    if (course->rules == NULL)
        return NULL;
    course_meet(course, NULL);
    return g_steal_pointer(&course);
}

void course_meet(const Course *course, const GPtrArray *submissions)
{
    class_names_free(course->rules->names);
    course->rules->names = names_with(course, submissions);
}

void course_set_cutoffs(const Course *course, const GPtrArray *submissions)
{
    /* They may be another year's, so the course's own rules stay as they are. */
    ClassRules rules = *course->rules;
    rules.names = names_with(course, submissions);
    FOR_EACH (const Submission, submission, submissions) {
        if (!origin_is(submission->origin, "git"))
            continue;
        g_autofree char *sources = store_sources_folder(course->store, submission->name);
        g_autoptr(SubmissionContext) context = context_new(&rules, submission->name, submission->origin, sources);
        gint64 cutoff = context_cutoff(context, &rules);
        submission->origin->cutoff = cutoff < G_MAXINT64 ? cutoff : 0;
    }
    class_names_free(rules.names);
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

bool course_form_is_blank(const Course *course, FileKind kind, const char *path,
                          bool (*is_blank)(const Course *course, const SavedFile *file))
{
    g_autofree char *shown = g_filename_display_name(path);
    FOR_EACH (const SavedFile, file, course->files.of[kind]) {
        if (g_str_equal(file->path, shown) && !is_blank(course, file))
            return false;
    }
    g_autoptr(SavedFile) saved = saved_file_read(path, NULL, NULL);
    return !g_file_test(path, G_FILE_TEST_EXISTS) || is_blank(course, saved);
}

char *course_path(const Course *course, const char *name)
{
    return g_build_filename(store_folder(course->store), name, NULL);
}
