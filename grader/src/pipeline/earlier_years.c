#include "pipeline/earlier_years.h"

#include "common/error.h"
#include "common/files.h"
#include "pipeline/collect.h"
#include "similarity/work.h"

#include <stdlib.h>

/* Writes each submission's files to `sources`/NAME, as a results folder keeps them. */
static bool unpack(const Course *course, char *path, const char *scratch, const char *sources, GError **error)
{
    g_autoptr(GPtrArray) submissions = g_ptr_array_new_with_free_func(submission_free);
    if (!folder_make(scratch, error) || !course_collect(course, (char *[]){path, NULL}, scratch, submissions, error))
        return false;
    FOR_EACH (const Submission, submission, submissions) {
        g_autoptr(Intake) intake =
            intake_read(course->assignment->package_rules, &course->rules->settings->limits, submission, error);
        if (intake == NULL)
            return false;
        g_autofree char *folder = g_strdup_printf("%s/%.200s", sources, submission->name);
        if (!folder_make(folder, error))
            return false;
        g_autofree char **files = (char **)g_hash_table_get_keys_as_array(intake->files, NULL);
        for (char **file = files; *file != NULL; file++) {
            g_autofree char *target = g_build_filename(folder, *file, NULL);
            gsize size = 0;
            const void *data = g_bytes_get_data(g_hash_table_lookup(intake->files, *file), &size);
            if (size > 0 && !file_write(target, data, (gssize)size, error))
                return false;
        }
    }
    return true;
}

static bool holds_code(const char *folder)
{
    g_autoptr(GPtrArray) files = folder_files(folder);
    FOR_EACH (const char, file, files) {
        if (path_is_code(file))
            return true;
    }
    return false;
}

static bool add_year(const Course *course, char *path, const char *scratch, GPtrArray *works, GError **error)
{
    /* Not through the store, which would lock the folder, and refuse last year's edition of the assignment. */
    g_autofree char *kept = g_build_filename(path, ".heapgrade", "sources", NULL);
    g_autofree char *unpacked = g_build_filename(scratch, "sources", NULL);
    const char *sources = g_file_test(kept, G_FILE_TEST_IS_DIR) ? kept : unpacked;
    if (sources == unpacked && !unpack(course, path, scratch, unpacked, error))
        return false;
    g_autoptr(GPtrArray) names = folder_names(sources);
    g_autofree char *shown_path = g_filename_display_name(path);
    guint before = works->len;
    FOR_EACH (const char, name, names) {
        g_autofree char *folder = g_build_filename(sources, name, NULL);
        if (!holds_code(folder))
            continue;
        g_autofree char *shown = g_filename_display_name(name);
        Work *work = records_add(works, &work_type);
        work->who = g_strdup_printf("%s (earlier, in %s)", shown, shown_path);
        work->folder = g_steal_pointer(&folder);
        work->is_earlier = true;
    }
    if (works->len == before)
        return fail_usage(
            error, "%s holds no code for this assignment; --earlier takes a results folder or submissions", path);
    if (works->len - before < names->len)
        g_printerr("%s: %u of %u submissions hold no code for this assignment, and are left out\n", shown_path,
                   names->len - (works->len - before), names->len);
    return true;
}

bool earlier_years_add(const Course *course, char **paths, const char *scratch, GPtrArray *works, GError **error)
{
    g_autofree char *this_year = realpath(store_folder(course->store), NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, free, NULL);
    for (guint i = 0; paths[i] != NULL; i++) {
        char *whole = realpath(paths[i], NULL);
        if (whole == NULL)
            return fail_usage(error, "--earlier: cannot read %s: %s", paths[i], g_strerror(errno));
        bool is_this_year = g_strcmp0(whole, this_year) == 0;
        if (!g_hash_table_add(seen, whole))
            continue;
        if (is_this_year)
            return fail_usage(error, "--earlier: %s is this year's results folder", paths[i]);
        g_autofree char *folder = g_strdup_printf("%s/%u", scratch, i);
        if (!add_year(course, paths[i], folder, works, error))
            return false;
    }
    return true;
}
