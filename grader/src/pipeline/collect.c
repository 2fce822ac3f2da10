#include "pipeline/collect.h"

#include "common/files.h"
#include "intake/repository.h"
#include "lms/download.h"

/* The last moment at which a commit can still earn something. */
static gint64 cutoff_for(const Course *course, const Submission *submission)
{
    g_autoptr(SubmissionContext) context = context_new(course->rules, submission->name, submission->origin, NULL);
    return context_cutoff(context, course->rules);
}

static bool add_repository(const Course *course, const char *path, const char *scratch, GPtrArray *submissions,
                           GError **error)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    g_autofree char *name = g_filename_display_basename(whole);
    Submission *submission = submission_new(name, path);
    submission->name_is_lost = true;
    submission->origin = origin_new("git");
    texts_add(submission->origin->users, "%s", name);
    g_ptr_array_add(submissions, submission);
    g_autofree char *exports = g_strdup_printf("%s/commits/%u", scratch, submissions->len);
    return repository_settle(course->assignment, &course->rules->settings->limits, submission,
                             cutoff_for(course, submission), exports, error);
}

/* Whatever else lies among the repositories, such as work that came by email, is graded too. */
static bool add_repositories(const Course *course, const char *folder, const char *scratch, GPtrArray *submissions,
                             GError **error)
{
    g_autoptr(GPtrArray) names = folder_names(folder);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autofree char *results_mark = g_build_filename(path, ".heapgrade", NULL);
        g_autoptr(GPtrArray) packed =
            g_file_test(path, G_FILE_TEST_IS_REGULAR) ? intake_list(&course->rules->settings->limits, path) : NULL;
        if (*name == '.' || g_str_equal(name, "heapgrade-results") || g_file_test(results_mark, G_FILE_TEST_EXISTS))
            continue;
        if (is_repository(path) && !add_repository(course, path, scratch, submissions, error))
            return false;
        g_autofree char *shown = g_filename_display_name(name);
        if (!is_repository(path) && (packed != NULL || g_file_test(path, G_FILE_TEST_IS_DIR)))
            g_ptr_array_add(submissions, submission_new(shown, path));
    }
    return true;
}

static bool add_plain(const Course *course, const char *path, const char *scratch, GPtrArray *submissions,
                      GError **error)
{
    if (holds_repositories(course->assignment, path))
        return add_repositories(course, path, scratch, submissions, error);
    guint before = submissions->len;
    if (!intake_discover(course->assignment->package_rules, &course->rules->settings->limits, path, scratch,
                         submissions, error))
        return false;
    /* One student's repository, graded alone, must get what it gets with the class. */
    if (course->rules->settings->deadline == NULL || submissions->len != before + 1 || !is_repository(path))
        return true;
    g_ptr_array_remove_index(submissions, before);
    return add_repository(course, path, scratch, submissions, error);
}

static void rename_submission(Submission *submission, const char *name, const char *mark)
{
    char *marked = g_strconcat(name, "~", mark, NULL);
    g_free(submission->name);
    submission->name = marked;
}

/* Namesakes are told apart by their folders, which stay the same from run to run. */
static void make_names_distinct(GPtrArray *submissions)
{
    g_autoptr(GHashTable) counts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < submissions->len; i++) {
        const char *name = ((const Submission *)submissions->pdata[i])->name;
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, name));
        g_hash_table_insert(counts, g_strdup(name), GUINT_TO_POINTER(count + 1));
    }
    g_autoptr(GHashTable) taken = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < submissions->len; i++) {
        Submission *submission = submissions->pdata[i];
        if (GPOINTER_TO_UINT(g_hash_table_lookup(counts, submission->name)) > 1) {
            g_autofree char *whole = g_canonicalize_filename(submission->paths->pdata[0], NULL);
            g_autofree char *folder = g_path_get_dirname(whole);
            g_autofree char *parent = g_strdelimit(g_filename_display_basename(folder), "/", '_');
            rename_submission(submission, submission->name, parent);
        }
        g_autofree char *name = g_strdup(submission->name);
        for (guint copy = 2; g_hash_table_contains(taken, submission->name); copy++) {
            g_autofree char *number = g_strdup_printf("%u", copy);
            rename_submission(submission, name, number);
        }
        g_hash_table_add(taken, submission->name);
    }
}

bool course_collect(const Course *course, char **paths, const char *scratch, GPtrArray *submissions, GError **error)
{
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func(g_free);
    if (!downloads_collect(course->assignment->package_rules, &course->rules->settings->limits, paths, scratch,
                           submissions, others, error))
        return false;
    for (guint i = 0; i < others->len; i++) {
        if (!add_plain(course, others->pdata[i], scratch, submissions, error))
            return false;
    }
    make_names_distinct(submissions);
    return true;
}
