#include "cli/graded_class.h"

bool graded_class_open(GradedClass *graded, const char *folder, const char *further_roster, GError **error)
{
    g_autofree char *id = store_assignment_of(folder, error);
    graded->assignment = id != NULL ? assignment_load(id, error) : NULL;
    graded->store = graded->assignment != NULL ? store_open(folder, graded->assignment, false, error) : NULL;
    graded->course =
        graded->store != NULL ? course_read(graded->store, graded->assignment, further_roster, error) : NULL;
    return graded->course != NULL && course_rescore(graded->course, error);
}

void graded_class_clear(GradedClass *graded)
{
    g_clear_pointer(&graded->course, course_close);
    g_clear_pointer(&graded->store, store_close);
    g_clear_pointer(&graded->assignment, assignment_free);
}
