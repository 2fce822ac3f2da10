#include "pipeline/rescore.h"

#include "common/error.h"
#include "pipeline/assignments.h"
#include "pipeline/identities_form.h"
#include "pipeline/publish.h"

static bool has_no_loose_end(const GradedClass *graded, GError **error)
{
    g_autoptr(GPtrArray) loose_ends = class_rules_loose_ends(graded->course->rules, graded->keys, true);
    const Notice *first = list_first(loose_ends);
    return first == NULL || fail_usage(error, "%s", first->message);
}

bool rescore_folder(const char *folder, const CourseOptions *options, ClassWork *work, void *data, GError **error)
{
    g_autofree char *address = store_assignment_of(folder, error);
    g_autoptr(Assignment) assignment = address != NULL ? assignment_open(address, error) : NULL;
    g_autoptr(Course) course = assignment != NULL ? course_open(assignment, folder, false, options, error) : NULL;
    if (course == NULL)
        return false;
    g_autoptr(GradedClass) graded = graded_class_new(course);
    return graded_class_is_readable(graded, error) && has_no_loose_end(graded, error) &&
           (work == NULL || work(graded, data, error)) && course_accept(course, error) &&
           identities_form_write(graded, error) && publish_class(graded, error);
}
