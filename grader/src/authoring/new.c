/* Starts an assignment of the instructor's own: a small one with a suite in C, a described lab, or a copy. */
#include "authoring/ship.h"

#include "authoring/stage.h"
#include "common/error.h"
#include "common/files.h"
#include "common/list.h"
#include "common/pattern.h"

#include <unistd.h>

/* The folder of packaging/shapes that holds what all shapes share. */
#define SHARED "common"

static char *id_for(const char *folder, GError **error)
{
    g_autofree char *id = g_path_get_basename(folder);
    if (!g_regex_match_simple("^[A-Za-z][A-Za-z0-9_-]*$", id, G_REGEX_DOLLAR_ENDONLY | G_REGEX_RAW, 0))
        fail_usage(error, "'%s' cannot be an assignment's id: use a letter, then letters, digits, _ and -", id);
    else if (g_file_test(folder, G_FILE_TEST_EXISTS))
        fail_usage(error, "%s exists already; choose another name", folder);
    else
        return g_steal_pointer(&id);
    return NULL;
}

bool ship_new_assignment(const char *folder, GError **error)
{
    g_autofree char *id = id_for(folder, error);
    if (id == NULL)
        return false;
    g_autoptr(Stage) stage = stage_new();
    stage_copy_own(stage, "packaging/new-assignment", "");
    stage_fill(stage, "assignment.yaml", "@ID@", id);
    /* A link, so that students get the very tests that are graded. */
    g_autofree char *tests = g_build_filename(folder, "student_template", "tests", NULL);
    return stage_copy_out(stage, folder, error) &&
           (symlink("../public/bump", tests) == 0 || fail_errno(error, "cannot make the link %s", tests));
}

static bool is_shape(const char *shape, GError **error)
{
    g_autofree char *folder = home_path("packaging/shapes");
    g_autoptr(GPtrArray) shapes = folder_names(folder);
    guint index = 0;
    if (g_ptr_array_find_with_equal_func(shapes, SHARED, g_str_equal, &index))
        g_ptr_array_remove_index(shapes, index);
    g_autofree char *known = texts_join(shapes, ", ");
    return texts_have(shapes, shape) || fail_usage(error, "'%s' is not a shape; use one of: %s", shape, known);
}

bool ship_new_like(const char *folder, const char *shape, GError **error)
{
    g_autofree char *id = is_shape(shape, error) ? id_for(folder, error) : NULL;
    if (id == NULL)
        return false;
    g_autofree char *source = g_build_filename("packaging/shapes", shape, NULL);
    g_autoptr(Stage) stage = stage_new();
    stage_copy_own(stage, "packaging/shapes/" SHARED, "");
    stage_copy_own(stage, source, "");
    stage_fill(stage, "assignment.yaml", "@ID@", id);
    return stage_copy_out(stage, folder, error);
}

bool ship_new_from(const char *folder, const Assignment *original, GError **error)
{
    g_autofree char *id = id_for(folder, error);
    if (id == NULL)
        return false;
    g_autoptr(Stage) stage = stage_new();
    stage_copy(stage, original->folder, "");
    stage_remove(stage, "bench");
    stage_remove(stage, "lint.flags");
    if (g_file_test(original->template_folder, G_FILE_TEST_IS_DIR))
        stage_copy(stage, original->template_folder, "student_template");
    if (original->reference_folder != NULL)
        stage_copy(stage, original->reference_folder, "reference");
    g_autofree char *text = NULL;
    if (stage_error(stage) != NULL &&
        g_file_get_contents(stage_path(stage, "assignment.yaml"), &text, NULL, stage_error(stage))) {
        g_autofree char *line = g_strdup_printf("id: %s", id);
        g_autofree char *renamed = pattern_replace("^id:[^\\r\\n]*", text, line);
        stage_write(stage, "assignment.yaml", renamed);
    }
    return stage_copy_out(stage, folder, error);
}
