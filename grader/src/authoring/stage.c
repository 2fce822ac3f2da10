#include "authoring/stage.h"

#include "common/error.h"
#include "common/files.h"
#include "intake/content.h"
#include "intake/intake.h"
#include "intake/names.h"
#include "intake/tree.h"

#include <sys/stat.h>

enum {
    MOST_DEPTH = 20 /* only a loop of links goes deeper */
};

struct Stage {
    char *root;
    char *folder;
    GPtrArray *paths;
    GError *error;
};

Stage *stage_new(void)
{
    Stage *stage = g_new0(Stage, 1);
    stage->root = g_dir_make_tmp("heapgrade-stage-XXXXXX", &stage->error);
    stage->folder = g_strdup("");
    stage->paths = g_ptr_array_new_with_free_func(g_free);
    return stage;
}

void stage_free(Stage *stage)
{
    if (stage->root != NULL)
        tree_remove(stage->root);
    g_free(stage->root);
    g_free(stage->folder);
    g_ptr_array_unref(stage->paths);
    g_clear_error(&stage->error);
    g_free(stage);
}

GError **stage_error(Stage *stage)
{
    return stage->error == NULL ? &stage->error : NULL;
}

void stage_enter(Stage *stage, const char *folder)
{
    g_free(stage->folder);
    stage->folder = g_strdup(folder);
}

const char *stage_path(Stage *stage, const char *name)
{
    char *path = stage->root != NULL ? g_build_filename(stage->root, stage->folder, name, NULL) : g_strdup("");
    g_ptr_array_add(stage->paths, path);
    return path;
}

static bool copy_file(const char *from, const char *to, GError **error)
{
    g_autoptr(GBytes) data = file_read(from, error);
    if (data == NULL)
        return false;
    /* A program that was built in a template may have been built from the solution. */
    if (content_is_executable(data))
        return true;
    if (!file_write(to, g_bytes_get_data(data, NULL), (gssize)g_bytes_get_size(data), error))
        return false;
    return !g_file_test(from, G_FILE_TEST_IS_EXECUTABLE) || chmod(to, 0755) == 0 ||
           fail_errno(error, "cannot make %s executable", to);
}

static bool copy_tree(const char *from, const char *to, int depth, GError **error)
{
    if (!g_file_test(from, G_FILE_TEST_IS_DIR))
        return copy_file(from, to, error);
    if (depth == MOST_DEPTH)
        return fail_usage(error, "the links at %s lead in a circle", from);
    g_autoptr(GPtrArray) names = folder_names(from);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *source = g_build_filename(from, names->pdata[i], NULL);
        g_autofree char *target = g_build_filename(to, names->pdata[i], NULL);
        if (!name_is_litter(names->pdata[i]) && !folder_holds_results(source) &&
            !copy_tree(source, target, depth + 1, error))
            return false;
    }
    return true;
}

void stage_copy(Stage *stage, const char *from, const char *name)
{
    if (stage->error == NULL)
        copy_tree(from, stage_path(stage, name), 0, &stage->error);
}

void stage_copy_own(Stage *stage, const char *relative, const char *name)
{
    g_autofree char *from = home_path(relative);
    stage_copy(stage, from, name);
}

void stage_write(Stage *stage, const char *name, const char *text)
{
    if (stage->error == NULL)
        file_write(stage_path(stage, name), text, -1, &stage->error);
}

static char *read_text(Stage *stage, const char *name)
{
    char *text = NULL;
    if (stage->error == NULL)
        g_file_get_contents(stage_path(stage, name), &text, NULL, &stage->error);
    return text != NULL ? text : g_strdup("");
}

void stage_append(Stage *stage, const char *name, const char *more_name)
{
    g_autofree char *start = read_text(stage, name);
    g_autofree char *more = read_text(stage, more_name);
    g_autofree char *whole = g_strconcat(start, more, NULL);
    stage_write(stage, name, whole);
}

void stage_fill(Stage *stage, const char *name, const char *mark, const char *text)
{
    g_autofree char *before = read_text(stage, name);
    g_autoptr(GString) filled = g_string_new(before);
    g_string_replace(filled, mark, text, 0);
    stage_write(stage, name, filled->str);
}

void stage_remove(Stage *stage, const char *name)
{
    if (stage->error == NULL)
        tree_remove(stage_path(stage, name));
}

static bool is_sound(Stage *stage, GError **error)
{
    if (stage->error != NULL)
        g_propagate_error(error, g_error_copy(stage->error));
    return stage->error == NULL;
}

bool stage_pack(Stage *stage, const char *archive, GError **error)
{
    return is_sound(stage, error) && intake_pack(stage->root, archive, error);
}

bool stage_copy_out(Stage *stage, const char *folder, GError **error)
{
    return is_sound(stage, error) && folder_copy(stage->root, folder, error);
}
