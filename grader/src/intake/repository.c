/* Decides between a repository's work tree and the commit that counts. */
#include "intake/repository.h"

#include "intake/checkout.h"
#include "intake/history.h"
#include "intake/names.h"

#include <stdlib.h>

bool is_repository(const char *path)
{
    g_autofree char *folder = git_folder(path);
    return folder != NULL;
}

bool repository_shows_no_files(const char *path)
{
    g_autofree char *folder = git_folder(path);
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    g_autoptr(GPtrArray) names = folder != NULL ? folder_names(path) : NULL;
    return folder != NULL && (g_str_equal(folder, whole) || names->len == 1);
}

bool holds_repositories(const Assignment *assignment, const char *folder)
{
    g_autoptr(GPtrArray) names = folder_names(folder);
    guint folders = 0;
    guint repositories = 0;
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autofree char *path = g_build_filename(folder, name, NULL);
        /* One student's work, which may have repositories inside it. */
        if (assignment_exercise(assignment, name) != NULL ||
            (strstr(name, ".c") != NULL && package_rules_know(assignment->package_rules, name)))
            return false;
        folders += *name != '.' && g_file_test(path, G_FILE_TEST_IS_DIR);
        repositories += *name != '.' && is_repository(path);
    }
    return repositories > 1 && 2 * repositories > folders;
}

static Intake *read_folder(const PackageRules *rules, const Limits *limits, const char *folder, GError **error)
{
    Submission *submission = submission_new("repository", folder);
    Intake *intake = intake_read(rules, limits, submission, error);
    submission_free(submission);
    return intake;
}

/* Does `one` hold each source file of `other`? With `alike`, their contents count too. */
static bool has_sources_of(const PackageRules *rules, const Intake *one, const Intake *other, bool alike)
{
    FOR_EACH (const WantedFile, wanted, rules->files) {
        GBytes *ours = g_hash_table_lookup(one->files, wanted->path);
        GBytes *theirs = g_hash_table_lookup(other->files, wanted->path);
        if (path_is_code(wanted->path) && theirs != NULL && (ours == NULL || (alike && !g_bytes_equal(ours, theirs))))
            return false;
    }
    return true;
}

/* The paths whose changes are changes to the work: each source, a link's target, and the archive or submodule that a
 * source is in. */
static GPtrArray *paths_of_work(const Intake *intake, const char *folder, const GPtrArray *submodules)
{
    GPtrArray *paths = texts_new();
    g_autofree char *root = realpath(folder, NULL);
    FOR_EACH (const char, source, intake->sources) {
        g_autofree char *whole = g_build_filename(folder, source, NULL);
        char *real = NULL;
        while ((real = realpath(whole, NULL)) == NULL && strrchr(whole, '/') > whole + strlen(folder))
            *strrchr(whole, '/') = '\0';
        texts_add(paths, "%s", whole + strlen(folder) + 1);
        if (real != NULL && root != NULL && g_str_has_prefix(real, root) && real[strlen(root)] == '/')
            texts_add(paths, "%s", real + strlen(root) + 1);
        free(real);
        FOR_EACH (const char, submodule, submodules) {
            if (g_str_has_prefix(source, submodule) && source[strlen(submodule)] == '/')
                texts_add(paths, "%s", submodule);
        }
    }
    return paths;
}

/* Whether the work tree is graded. It is if it lacks nothing, and it may hold more than was committed. */
static bool settle_work_tree(const PackageRules *rules, const Intake *committed, const Intake *shown, Origin *origin)
{
    if (!has_sources_of(rules, shown, committed, false))
        return false;
    if (!has_sources_of(rules, committed, shown, true))
        texts_add(origin->notes,
                  "the work tree was graded, but git has no time for it: it holds work that is not in the last commit");
    return true;
}

static void grade_instead(Submission *submission, const char *folder)
{
    g_ptr_array_set_size(submission->paths, 0);
    submission_add(submission, folder, NULL);
}

/* The work tree is all there is. */
static void settle_without_commit(const Git *git, HistoryOutcome outcome, Submission *submission, const char *empty)
{
    bool shows_no_files = repository_shows_no_files(submission->paths->pdata[0]);
    if (outcome == HISTORY_UNREAD) {
        g_autofree char *cause = g_strdup_printf("git cannot read the repository (%s)",
                                                 git->complaint != NULL ? git->complaint : "no commit");
        submission->origin->time_doubt = g_strdup(cause);
        submission_note_gap(submission, cause);
    } else if (!shows_no_files) {
        submission->origin->time_doubt = g_strdup("the repository has no commit, so git has no time for its files");
    }
    if (shows_no_files)
        grade_instead(submission, empty);
}

static void settle_commit(Git *git, const PackageRules *rules, const Limits *limits, Submission *submission,
                          bool is_at_head, const char *files)
{
    const char *path = submission->paths->pdata[0];
    g_autoptr(GPtrArray) submodules = checkout_write(git, limits, path, files, submission);
    g_autoptr(Intake) committed = git->fault == NULL ? read_folder(rules, limits, files, &git->fault) : NULL;
    if (committed == NULL)
        return;
    g_autoptr(GPtrArray) paths = paths_of_work(committed, files, submodules);
    history_date(git, paths, submission->origin);
    bool has_work_tree = is_at_head && !repository_shows_no_files(path);
    /* A work tree that cannot be opened is reported when it is graded, as that student's trouble alone. */
    g_autoptr(Intake) shown = has_work_tree ? read_folder(rules, limits, path, NULL) : NULL;
    if (has_work_tree && (shown == NULL || settle_work_tree(rules, committed, shown, submission->origin)))
        tree_remove(files);
    else
        grade_instead(submission, files);
}

bool repository_settle(const PackageRules *rules, const Limits *limits, Submission *submission, gint64 cutoff,
                       const char *scratch, GError **error)
{
    g_autofree char *folder = git_folder(submission->paths->pdata[0]);
    g_autofree char *whole_scratch = g_canonicalize_filename(scratch, NULL);
    g_autofree char *files = g_build_filename(whole_scratch, "files", NULL);
    if (!folder_make(files, error))
        return false;
    g_autoptr(Git) git = git_open(folder, whole_scratch);
    HistoryOutcome outcome = history_choose(git, rules, cutoff, submission);
    if (outcome == HISTORY_NONE || outcome == HISTORY_UNREAD)
        settle_without_commit(git, outcome, submission, files);
    else
        settle_commit(git, rules, limits, submission, outcome == HISTORY_AT_HEAD, files);
    if (git->fault == NULL)
        return true;
    g_propagate_prefixed_error(error, g_steal_pointer(&git->fault),
                               "cannot read the repository %s: ", submission->name);
    return false;
}
