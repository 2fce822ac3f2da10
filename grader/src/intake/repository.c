/* A repository's own configuration may be the student's. So only commands that run no hook, filter or
 * pager read it, with every transport off, and the export is made from a repository of our own. */
#include "intake/repository.h"

#include "common/files.h"
#include "common/process.h"

#include <signal.h>

enum {
    GIT_CPU_SECONDS = 10
};

static bool is_real_folder(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_DIR) && !g_file_test(path, G_FILE_TEST_IS_SYMLINK);
}

static char *git_folder(const char *path)
{
    g_autofree char *inside = g_build_filename(path, ".git", NULL);
    g_autofree char *folder = g_canonicalize_filename(is_real_folder(inside) ? inside : path, NULL);
    g_autofree char *objects = g_build_filename(folder, "objects", NULL);
    g_autofree char *head = g_build_filename(folder, "HEAD", NULL);
    return is_real_folder(objects) && g_file_test(head, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&folder) : NULL;
}

bool is_repository(const char *path)
{
    g_autofree char *folder = git_folder(path);
    return folder != NULL;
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

/* The last line that git rev-list prints, or NULL. */
static char *rev_list(const char *folder, const char *option, const char *revisions, const GPtrArray *pathspecs)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_strv_builder_add_many(words, "git", "--git-dir", folder, "rev-list", "--first-parent", option, NULL);
    if (!g_str_equal(option, "--count"))
        g_strv_builder_add(words, "-1");
    g_strv_builder_add_many(words, revisions, "--", NULL);
    for (guint i = 0; pathspecs != NULL && i < pathspecs->len; i++)
        g_strv_builder_add(words, pathspecs->pdata[i]);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    const char *const environment[] = {"GIT_ALLOW_PROTOCOL=", "GIT_NO_REPLACE_OBJECTS=1", "GIT_CONFIG_NOSYSTEM=1",
                                       NULL};
    g_autofree char *output = NULL;
    Process git = {(const char *const *)argv, .environment = environment, GIT_CPU_SECONDS, .output = &output};
    if (!process_run(&git, NULL) || *g_strchomp(output) == '\0')
        return NULL;
    const char *last = strrchr(output, '\n');
    return g_strdup(last != NULL ? last + 1 : output);
}

/* A later commit that touches no source, such as one to a README, makes nothing late. */
static char *time_of_last_change(const Assignment *assignment, const char *folder, const char *commit)
{
    g_autoptr(GPtrArray) pathspecs = g_ptr_array_new_with_free_func(g_free);
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        const Strings *sources = &assignment->exercises[i].sources;
        for (uint32_t j = 0; j < sources->count; j++) {
            g_autofree char *name = g_path_get_basename(sources->items[j]);
            g_ptr_array_add(pathspecs, g_strconcat(":(top,glob,icase)**/", name, NULL));
        }
    }
    char *time = rev_list(folder, "--format=%cI", commit, pathspecs);
    return time != NULL ? time : rev_list(folder, "--format=%cI", commit, NULL);
}

static bool export_commit(const Limits *limits, const char *folder, const char *commit, const char *scratch,
                          Submission *submission, GError **error)
{
    g_autofree char *own = g_canonicalize_filename(commit, scratch);
    g_autofree char *head = g_build_filename(own, "HEAD", NULL);
    g_autofree char *refs = g_build_filename(own, "refs", NULL);
    g_autofree char *attributes = g_build_filename(own, "info", "attributes", NULL);
    g_autofree char *archive = g_build_filename(own, "commit.tar", NULL);
    if (!file_write(head, "ref: refs/heads/main\n", -1, error) || !folder_make(refs, error) ||
        !file_write(attributes, "* -export-ignore -export-subst -ident -filter -working-tree-encoding\n", -1, error))
        return false;
    g_autofree char *objects = g_strconcat("GIT_OBJECT_DIRECTORY=", folder, "/objects", NULL);
    int ending_signal = 0;
    Process git = {.argv = (const char *const[]){"git", "--git-dir", own, "archive", "-o", archive, commit, NULL},
                   .environment = (const char *const[]){objects, "GIT_CONFIG_NOSYSTEM=1", NULL},
                   .cpu_seconds = GIT_CPU_SECONDS,
                   .file_mb = limits->archive_mb + 1,
                   .ending_signal = &ending_signal};
    g_autoptr(GError) problem = NULL;
    /* What is too large to export is too large for intake, which says so. */
    if (!process_run(&git, &problem) && ending_signal != SIGXFSZ) {
        g_propagate_prefixed_error(error, g_steal_pointer(&problem), "cannot export a commit of %s: ", folder);
        return false;
    }
    g_ptr_array_set_size(submission->paths, 0);
    g_ptr_array_add(submission->paths, g_steal_pointer(&archive));
    return true;
}

bool repository_settle(const Assignment *assignment, const Limits *limits, Submission *submission, gint64 cutoff,
                       const char *scratch, GError **error)
{
    if (!process_run(&(Process){.argv = (const char *const[]){"git", "version", NULL}, .cpu_seconds = 1}, error))
        return false;
    g_autofree char *folder = git_folder(submission->paths->pdata[0]);
    g_autofree char *head = rev_list(folder, "--format=%H", "HEAD", NULL);
    if (head == NULL)
        return true;
    g_autofree char *before = g_strdup_printf("--min-age=%" G_GINT64_FORMAT, cutoff);
    g_autofree char *in_time = cutoff < G_MAXINT64 ? rev_list(folder, before, head, NULL) : NULL;
    const char *commit = in_time != NULL ? in_time : head;
    submission->origin->submitted = time_of_last_change(assignment, folder, commit);
    submission->origin->commit = g_strdup(commit);
    if (!g_str_equal(commit, head)) {
        g_autofree char *range = g_strconcat(commit, "..", head, NULL);
        g_autofree char *count = rev_list(folder, "--count", range, NULL);
        submission->origin->later_commits = count != NULL ? g_ascii_strtoll(count, NULL, 10) : 1;
    } else if (g_str_has_suffix(folder, "/.git")) {
        return true;
    }
    return export_commit(limits, folder, commit, scratch, submission, error);
}
