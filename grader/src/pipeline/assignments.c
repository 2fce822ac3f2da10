#include "pipeline/assignments.h"

#include "build/probe_32.h"
#include "checks/kinds.h"

Assignment *assignment_open(const char *id_or_path, GError **error)
{
    g_autoptr(Assignment) assignment = assignment_load(id_or_path, error);
    return assignment != NULL && check_kinds_validate(assignment, error) ? g_steal_pointer(&assignment) : NULL;
}

bool assignment_prepare(const Assignment *assignment, GError **error)
{
    for (uint32_t word_size = assignment->platform.word_size; word_size <= 64; word_size *= 2) {
        g_autoptr(Prepared) prepared = prepare_assignment(assignment, word_size, error);
        if (prepared == NULL)
            return false;
    }
    return true;
}

bool assignment_prepare_if_gradable(const Assignment *assignment, GError **error)
{
    g_autoptr(GError) lack = NULL;
    if (assignment->platform.word_size == 64 || probe_32_require_compilers(assignment_is_cpp(assignment), &lack))
        return assignment_prepare(assignment, error);
    g_printerr("heapgrade: %s is left out for now: %.*s\n", assignment->id, (int)strcspn(lack->message, "\n"),
               lack->message);
    return true;
}
