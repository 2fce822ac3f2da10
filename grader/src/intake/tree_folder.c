/* Fills a tree from files and folders. A folder that is past the limits is read as far as they allow, the likeliest
 * work first, since a student's folder often holds much that nobody asked for. */
#include "intake/tree.h"

#include "common/error.h"
#include "common/files.h"
#include "common/list.h"
#include "intake/content.h"
#include "intake/names.h"
#include "intake/placeholder.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    MOST_LISTED = 200000
};

typedef struct {
    char *path;
    char *name; /* in the tree */
    guint rank; /* lower is read sooner */
} Found;

static void found_free(void *data)
{
    Found *found = data;
    g_free(found->path);
    g_free(found->name);
    g_free(found);
}

GBytes *file_map(const char *path, GError **error)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0) {
        fail_errno(error, "cannot read %s", path);
        return NULL;
    }
    g_autoptr(GMappedFile) mapped = g_mapped_file_new_from_fd(descriptor, FALSE, error);
    close(descriptor);
    return mapped != NULL ? g_mapped_file_get_bytes(mapped) : NULL;
}

bool folder_holds_results(const char *path)
{
    g_autofree char *mark = g_build_filename(path, ".heapgrade", NULL);
    return g_file_test(mark, G_FILE_TEST_IS_DIR) || g_str_equal(path_base(path), "heapgrade-results");
}

static bool load_file(Tree *tree, Entry *entry, const char *path, GError **error)
{
    g_autoptr(GBytes) whole = file_map(path, error);
    if (whole == NULL)
        return false;
    gsize size = 0;
    const void *bytes = g_bytes_get_data(whole, &size);
    entry->is_cut = size > file_size_to_keep(tree->limits, entry->path, whole);
    if (entry->is_cut)
        size = MIN(size, (gsize)CONTENT_HEAD);
    /* What an archive holds is charged when it is opened. */
    bool is_archive = !entry->is_cut && file_is_archive(entry->path, whole);
    g_autofree char *limit = is_archive ? NULL : tree_charge(tree, 0, size);
    if (limit != NULL)
        entry_set_problem(entry, UNREAD_AS_PACKED, "was not read, because the submission %s", limit);
    else
        entry_set_data(entry, is_archive ? g_steal_pointer(&whole) : g_bytes_new(bytes, size));
    return true;
}

/* A file that cannot be opened is the machine's fault, unless it has no part in the work. */
static bool add_found(Tree *tree, const char *root, const Found *found, GError **error)
{
    g_autofree char *real = realpath(found->path, NULL);
    bool is_inside = real != NULL && g_str_has_prefix(real, root) && real[strlen(root)] == '/';
    if (is_inside && g_file_test(real, G_FILE_TEST_IS_DIR))
        return true;
    Entry *entry = tree_add_entry(tree, found->name);
    if (!is_inside)
        entry_set_problem(entry, UNREAD_NO, PROBLEM_OUTSIDE_LINK);
    else if (!g_file_test(real, G_FILE_TEST_IS_REGULAR))
        entry_set_problem(entry, UNREAD_NO, PROBLEM_SPECIAL);
    else if (path_is_code(found->name) || name_is_archive(found->name))
        return load_file(tree, entry, real, error);
    else if (!load_file(tree, entry, real, NULL))
        entry_set_problem(entry, UNREAD_ON_THE_WAY, "cannot be opened");
    return true;
}

static Found *found_new(const Tree *tree, const char *path, const char *name)
{
    guint kind = package_rules_know(tree->rules, path_base(name)) ? 0
                 : path_is_code(name) || name_is_archive(name)    ? 1
                                                                  : 2;
    Found *found = g_new(Found, 1);
    *found = (Found){g_strdup(path), g_strdup(name), kind * (MOST_FOLDER_DEPTH + 1) + name_depth(name)};
    return found;
}

/* Adds what the folder holds to `files` and `folders`. */
static bool list_folder(Tree *tree, const Found *folder, GPtrArray *files, GPtrArray *folders, GError **error)
{
    if (access(folder->path, R_OK | X_OK) != 0)
        return fail_errno(error, "cannot read the folder %s", folder->path);
    g_autoptr(GPtrArray) names = folder_names(folder->path);
    FOR_EACH (const char, raw, names) {
        g_autofree char *path = g_build_filename(folder->path, raw, NULL);
        bool leaves = false;
        g_autofree char *clean = name_clean(raw, &leaves);
        g_autofree char *name = g_build_filename(folder->name, clean, NULL);
        struct stat status;
        if (name_is_litter(clean) || folder_holds_results(path))
            g_ptr_array_add(tree->litter, g_steal_pointer(&name));
        else if (path_is_too_deep(name) || lstat(path, &status) != 0)
            tree_note_gap(tree, GAP_TOO_DEEP);
        else
            g_ptr_array_add(S_ISDIR(status.st_mode) ? folders : files, found_new(tree, path, name));
    }
    return true;
}

static int by_rank(const void *left, const void *right)
{
    return (int)(*(const Found *const *)left)->rank - (int)(*(const Found *const *)right)->rank;
}

static int by_path(const void *left, const void *right)
{
    return strcmp((*(const Entry *const *)left)->path, (*(const Entry *const *)right)->path);
}

static bool add_folder(Tree *tree, const char *root, GError **error)
{
    g_autoptr(GPtrArray) files = g_ptr_array_new_with_free_func(found_free);
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(found_free);
    g_ptr_array_add(folders, found_new(tree, root, ""));
    for (guint i = 0; i < folders->len; i++) {
        if (files->len + i > MAX(MOST_LISTED, tree->limits->archive_entries)) {
            tree_note_gap(tree, "The submission holds too many files and folders to look through.");
            break;
        }
        if (!list_folder(tree, folders->pdata[i], files, folders, error))
            return false;
    }
    g_ptr_array_sort(files, by_rank);
    FOR_EACH (const Found, found, files) {
        g_autofree char *limit = tree_charge(tree, 1, 0);
        if (limit != NULL) {
            tree_note_gap(tree, "The submission %s, so only a part of it was read.", limit);
            break;
        }
        if (!add_found(tree, root, found, error))
            return false;
    }
    g_ptr_array_sort(tree->entries, by_path);
    return true;
}

static void take_out_placeholders(Tree *tree)
{
    for (guint i = tree->entries->len; i-- > 0;) {
        const Entry *entry = tree->entries->pdata[i];
        if (entry->unread == UNREAD_ON_THE_WAY && g_str_equal(path_base(entry->path), PLACEHOLDER_FOR_THE_REST)) {
            tree_note_gap(tree, "The submission %s.", entry->problem);
            g_ptr_array_remove_index(tree->entries, i);
        }
    }
}

static bool add_file(Tree *tree, const char *path, const char *name, GError **error)
{
    bool leaves = false;
    g_autofree char *clean = name_clean(name, &leaves);
    Entry *entry = tree_add_entry(tree, clean);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return load_file(tree, entry, path, error);
    entry_set_problem(entry, UNREAD_NO, PROBLEM_SPECIAL);
    return true;
}

bool tree_add(Tree *tree, const char *path, const char *name, GError **error)
{
    g_autofree char *real = realpath(path, NULL);
    if (real == NULL)
        return fail_errno(error, "cannot read %s", path);
    bool added =
        g_file_test(real, G_FILE_TEST_IS_DIR) ? add_folder(tree, real, error) : add_file(tree, real, name, error);
    take_out_placeholders(tree);
    return added;
}
