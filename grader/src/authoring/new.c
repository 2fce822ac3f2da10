/* A small working assignment, for an instructor to edit. */
#include "authoring/ship.h"

#include "authoring/stage.h"
#include "common/error.h"

#include <unistd.h>

bool ship_new_assignment(const char *folder, GError **error)
{
    g_autofree char *id = g_path_get_basename(folder);
    if (!g_regex_match_simple("^[A-Za-z][A-Za-z0-9_-]*$", id, G_REGEX_DOLLAR_ENDONLY | G_REGEX_RAW, 0))
        return fail_usage(error, "'%s' cannot be an assignment's id: use a letter, then letters, digits, _ and -", id);
    if (g_file_test(folder, G_FILE_TEST_EXISTS))
        return fail_usage(error, "%s exists already; choose another name", folder);

    g_autoptr(Stage) stage = stage_new();
    stage_copy_own(stage, "packaging/new-assignment", "");
    stage_fill(stage, "assignment.yaml", "@ID@", id);
    /* A link, so that students get the very tests that are graded. */
    g_autofree char *tests = g_build_filename(folder, "student_template", "tests", NULL);
    return stage_copy_out(stage, folder, error) &&
           (symlink("../public/bump", tests) == 0 || fail_errno(error, "cannot make the link %s", tests));
}
