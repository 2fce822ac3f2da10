#include "pipeline/assignments.h"

#include "checks/kinds.h"

Assignment *assignment_open(const char *id_or_path, GError **error)
{
    g_autoptr(Assignment) assignment = assignment_load(id_or_path, error);
    return assignment != NULL && check_kinds_validate(assignment, error) ? g_steal_pointer(&assignment) : NULL;
}

bool assignment_prepare(const Assignment *assignment, GError **error)
{
    g_autoptr(Prepared) prepared = prepare_assignment(assignment, error);
    return prepared != NULL;
}
