#include "pipeline/publish.h"

#include "common/files.h"
#include "output/changes.h"
#include "output/notices.h"
#include "output/pages.h"
#include "output/sheets.h"
#include "pipeline/similar_pairs.h"
#include "roster/marks.h"

/* With no `text`, it removes the file. */
static bool publish_file(const Course *course, const char *name, const char *text, GError **error)
{
    g_autofree char *path = course_path(course, name);
    if (text == NULL)
        tree_remove(path);
    return text == NULL || file_write(path, text, -1, error);
}

static bool holds_no_marks(const Course *course, const SavedFile *file)
{
    g_autoptr(GPtrArray) marks = records_new();
    return file != NULL &&
           marks_add_file(marks, file, course->assignment, course->rules->settings, course->rules->roster, NULL) &&
           marks->len == 0;
}

static bool publish_sheets(const Course *course, const ClassResults *results, GError **error)
{
    g_autofree char *grades = grades_sheet(results);
    g_autofree char *ranking = ranking_sheet(results);
    g_autofree char *form_path = course_path(course, MARKS_FORM);
    g_autofree char *form =
        course_form_is_blank(course, FILES_MARKS, form_path, holds_no_marks) ? marks_form(results) : NULL;
    return publish_file(course, "grades.csv", grades, error) && publish_file(course, "ranking.csv", ranking, error) &&
           (form == NULL || publish_file(course, MARKS_FORM, form, error));
}

static bool publish_pages(const GradedClass *graded, GError **error)
{
    g_autoptr(Comparison) comparison = similar_pairs_of(graded);
    g_autofree char *page = class_page(graded->results, comparison, error);
    g_autofree char *similar =
        page != NULL && comparison != NULL ? similarity_page(graded->results, comparison, NULL) : NULL;
    return page != NULL && publish_file(graded->course, SIMILARITY_PAGE, similar, error) &&
           publish_file(graded->course, CLASS_PAGE, page, error);
}

/* The last run's grades are kept only to be compared, so a copy that cannot be read is just replaced. */
static bool tell_changes(const Course *course, const GPtrArray *students, GError **error)
{
    g_autofree char *path = store_private_path(course->store, "last-grades.json");
    g_autoptr(json_t) stored = json_read_file(path, NULL);
    g_autoptr(GPtrArray) earlier = records_from_json(&student_row_type, stored, NULL);
    g_autofree char *changes = changes_text(earlier, students);
    g_printerr("%s", changes);
    g_autoptr(json_t) now = records_to_json(students);
    g_autofree char *text = json_to_text(now, false);
    return file_write(path, text, -1, error);
}

bool publish_class(const GradedClass *graded, GError **error)
{
    const Course *course = graded->course;
    FOR_EACH (const char, name, graded->stale) {
        g_autoptr(Result) result = course_stored_result(course, name, error);
        if (result == NULL || !course_save(course, result, error))
            return false;
    }
    if (!publish_sheets(course, graded->results, error) || !publish_pages(graded, error))
        return false;
    g_autofree char *form = course_path(course, MARKS_FORM);
    g_autofree char *notices = notices_text(graded->results, form);
    g_printerr("%s", notices);
    return tell_changes(course, graded->results->students, error);
}
