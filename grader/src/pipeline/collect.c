#include "pipeline/collect.h"

#include "common/code_page.h"
#include "common/files.h"
#include "intake/names.h"
#include "intake/repository.h"
#include "intake/tree.h"
#include "lms/download.h"

static void mark_repository(Submission *submission)
{
    submission->name_is_lost = true;
    submission->origin = origin_new("git");
    size_t suffix = g_str_has_suffix(submission->name, ".git") ? strlen(".git") : 0;
    texts_add(submission->origin->users, "%.*s", (int)(strlen(submission->name) - suffix), submission->name);
}

/* Whatever else lies among the repositories, such as work that came by email, is graded too. */
static void add_children(const Course *course, const char *folder, GPtrArray *submissions)
{
    g_autoptr(GPtrArray) names = folder_names(folder);
    FOR_EACH (const char, name, names) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        g_autoptr(GPtrArray) packed = intake_list(&course->rules->settings->limits, path);
        bool may_be_work = g_file_test(path, G_FILE_TEST_IS_DIR) || name_is_archive(name) || path_is_unit(name) ||
                           (packed != NULL && !name_is_office_file(name));
        if (may_be_work && *name != '.' && !folder_holds_results(path))
            g_ptr_array_add(submissions, submission_new(name, path));
    }
}

/* Marks the repositories among the submissions from `first` on, where their history matters. */
static void mark_repositories(const Course *course, GPtrArray *submissions, guint first)
{
    g_autoptr(GPtrArray) repositories = g_ptr_array_new();
    guint folders = 0;
    for (guint i = first; i < submissions->len; i++) {
        Submission *submission = submissions->pdata[i];
        folders += g_file_test(submission->paths->pdata[0], G_FILE_TEST_IS_DIR) != 0;
        if (is_repository(submission->paths->pdata[0]))
            g_ptr_array_add(repositories, submission);
    }
    /* One student's repository, graded alone, must get what it gets with the class. But a few among plain folders were
     * handed in as folders, at a time that git does not know. */
    bool history_counts = course->rules->settings->deadline != NULL
                              ? 2 * repositories->len >= folders
                              : repositories->len > 1 && 2 * repositories->len > folders;
    FOR_EACH (Submission, submission, repositories) {
        if (history_counts || repository_shows_no_files(submission->paths->pdata[0]))
            mark_repository(submission);
    }
}

static bool add_plain(const Course *course, const char *path, const char *scratch, GPtrArray *submissions,
                      GError **error)
{
    guint first = submissions->len;
    if (holds_repositories(course->assignment, path))
        add_children(course, path, submissions);
    else if (!intake_discover(course->assignment->package_rules, &course->rules->settings->limits, path, scratch,
                              submissions, error))
        return false;
    mark_repositories(course, submissions, first);
    return true;
}

static bool settle_repositories(const Course *course, const char *scratch, GPtrArray *submissions, GError **error)
{
    course_set_cutoffs(course, submissions);
    for (guint i = 0; i < submissions->len; i++) {
        Submission *submission = submissions->pdata[i];
        if (!origin_is(submission->origin, "git"))
            continue;
        g_autofree char *own = g_strdup_printf("%s/commits/%u", scratch, i);
        gint64 cutoff = submission->origin->cutoff != 0 ? submission->origin->cutoff : G_MAXINT64;
        if (!repository_settle(course->assignment->package_rules, &course->rules->settings->limits, submission, cutoff,
                               own, error))
            return false;
    }
    return true;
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
            g_autofree char *parent = g_strdelimit(name_to_utf8(path_base(folder)), "/", '_');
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
    code_page_prefer(course->rules->settings->code_page);
    UploadHints hints = class_rules_upload_hints(course->rules);
    if (!downloads_gather(&hints, &course->rules->settings->limits, paths, scratch, submissions, others, error))
        return false;
    for (guint i = 0; i < others->len; i++) {
        if (!add_plain(course, others->pdata[i], scratch, submissions, error))
            return false;
    }
    make_names_distinct(submissions);
    return settle_repositories(course, scratch, submissions, error);
}
