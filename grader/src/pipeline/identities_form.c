#include "pipeline/identities_form.h"

#include "common/files.h"
#include "output/sheets.h"

static bool holds_no_answer(const Course *course, const SavedFile *file)
{
    g_autoptr(GPtrArray) identities = records_new();
    return file != NULL && identities_add_file(identities, file, course->rules->roster, NULL) && identities->len == 0;
}

bool identities_form_write(const GradedClass *graded, GError **error)
{
    const Course *course = graded->course;
    g_autofree char *path = course_path(course, IDENTITIES_FORM);
    bool has_unknown = false;
    FOR_EACH (const StudentRow, row, graded->results->students)
        has_unknown |= row->status == ROW_UNKNOWN;
    if (!course_form_is_blank(course, FILES_IDENTITIES, path, holds_no_answer) ||
        (!has_unknown && !g_file_test(path, G_FILE_TEST_EXISTS)))
        return true;
    g_autofree char *form = identities_form(graded->results);
    return file_write(path, form, -1, error);
}
