#include "intake/git.h"

#include "common/error.h"
#include "common/files.h"
#include "common/list.h"
#include "common/process.h"
#include "common/text.h"

#include <unistd.h>

enum {
    CPU_SECONDS = 10,
    TEXT_MB = 64
};

static bool has(const char *folder, const char *name, GFileTest test)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, test) && !g_file_test(path, G_FILE_TEST_IS_SYMLINK);
}

/* "" if there is no such file. */
static char *text_of(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    g_autoptr(GBytes) bytes = has(folder, name, G_FILE_TEST_IS_REGULAR) ? file_read(path, NULL) : NULL;
    gsize size = 0;
    const char *data = bytes != NULL ? g_bytes_get_data(bytes, &size) : NULL;
    return g_strchomp(g_strndup(size > 0 ? data : "", size));
}

char *git_folder(const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    if (has(whole, ".git", G_FILE_TEST_IS_DIR))
        return g_build_filename(whole, ".git", NULL);
    if (has(whole, "objects", G_FILE_TEST_IS_DIR) && has(whole, "HEAD", G_FILE_TEST_IS_REGULAR))
        return g_steal_pointer(&whole);
    /* A submodule or a second work tree. It may not pass for another student's clone. */
    g_autofree char *pointer = text_of(whole, ".git");
    g_autofree char *folder =
        g_str_has_prefix(pointer, "gitdir: ") ? g_canonicalize_filename(pointer + strlen("gitdir: "), whole) : NULL;
    return folder != NULL && !g_str_has_suffix(folder, "/.git") ? g_steal_pointer(&folder) : NULL;
}

GBytes *git_bytes(Git *git, const char *const *words, const GPtrArray *more, GBytes *input, guint most_mb)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "git", "--git-dir", git->view, NULL);
    g_strv_builder_addv(builder, (const char **)words);
    FOR_EACH (const char, word, more)
        g_strv_builder_add(builder, word);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    const char *const environment[] = {"GIT_ALLOW_PROTOCOL=", "GIT_NO_REPLACE_OBJECTS=1", "GIT_CONFIG_NOSYSTEM=1",
                                       NULL};
    g_autoptr(GBytes) printed = NULL;
    bool was_refused = false;
    Process process = {
        (const char *const *)argv,        git->view, environment, CPU_SECONDS, most_mb, input, .bytes = &printed,
        .input_is_at_fault = &was_refused};
    g_autoptr(GError) trouble = NULL;
    if (git->fault != NULL)
        return NULL;
    if (process_run(&process, &trouble))
        return g_steal_pointer(&printed);
    if (!was_refused) {
        git->fault = g_steal_pointer(&trouble);
        return NULL;
    }
    /* The view's path is new in each run, and means nothing to the reader. */
    g_autoptr(GString) said = g_string_new_len(trouble->message, (gssize)strcspn(trouble->message, "\n"));
    g_string_replace(said, git->view, ".git", 0);
    g_free(git->complaint);
    git->complaint = text_printable(said->str);
    return NULL;
}

char *git_text(Git *git, const char *const *words, const GPtrArray *more)
{
    g_autoptr(GBytes) bytes = git_bytes(git, words, more, NULL, TEXT_MB);
    gsize size = 0;
    const char *data = bytes != NULL ? g_bytes_get_data(bytes, &size) : NULL;
    return bytes != NULL ? g_strchomp(g_strndup(size > 0 ? data : "", size)) : NULL;
}

/* Only these two settings are taken over, since they say how the files are to be read. */
static char *own_config(const Git *git)
{
    g_autofree char *theirs = text_of(git->store, "config");
    bool is_sha256 = g_regex_match_simple("^\\s*objectformat\\s*=\\s*\"?sha256", theirs,
                                          G_REGEX_CASELESS | G_REGEX_MULTILINE | G_REGEX_RAW, 0);
    return g_strconcat("[core]\nrepositoryformatversion = 1\nbare = true\ncommitGraph = false\n[extensions]\n",
                       is_sha256 ? "objectformat = sha256\n" : "",
                       has(git->store, "reftable", G_FILE_TEST_IS_DIR) ? "refstorage = reftable\n" : "", NULL);
}

static bool borrow(const Git *git, const char *name, GFileTest kind, GError **error)
{
    g_autofree char *theirs = g_build_filename(git->store, name, NULL);
    g_autofree char *ours = g_build_filename(git->view, name, NULL);
    if (has(git->store, name, kind))
        return symlink(theirs, ours) == 0 || fail_errno(error, "cannot write %s", ours);
    /* Copying a repository often loses its empty folders. */
    return !g_str_equal(name, "refs") || folder_make(ours, error);
}

static bool write_own(const Git *git, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(git->view, name, NULL);
    return g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, error);
}

static bool make_view(const Git *git, const char *folder, GError **error)
{
    g_autofree char *config = own_config(git);
    g_autofree char *head = text_of(folder, "HEAD");
    return write_own(git, "config", config, error) && write_own(git, "HEAD", head, error) &&
           borrow(git, "objects", G_FILE_TEST_IS_DIR, error) && borrow(git, "refs", G_FILE_TEST_IS_DIR, error) &&
           borrow(git, "reftable", G_FILE_TEST_IS_DIR, error) &&
           borrow(git, "packed-refs", G_FILE_TEST_IS_REGULAR, error) &&
           borrow(git, "shallow", G_FILE_TEST_IS_REGULAR, error);
}

Git *git_open(const char *folder, const char *scratch)
{
    g_autofree char *common = text_of(folder, "commondir");
    Git *git = g_new0(Git, 1);
    git->store = g_canonicalize_filename(common, folder);
    git->view = g_canonicalize_filename("view-XXXXXX", scratch);
    if (folder_make(scratch, &git->fault) &&
        (g_mkdtemp(git->view) != NULL || fail_errno(&git->fault, "cannot make a folder in %s", scratch)))
        make_view(git, folder, &git->fault);
    return git;
}

void git_free(Git *git)
{
    tree_remove(git->view);
    g_free(git->store);
    g_free(git->view);
    g_free(git->complaint);
    g_clear_error(&git->fault);
    g_free(git);
}

bool git_history_ends_at(Git *git, const char *commit)
{
    g_autofree char *ends = text_of(git->store, "shallow");
    if (strstr(ends, commit) == NULL)
        return false;
    /* A clone of depth 1 lists even a first commit there. */
    g_autofree char *object = git_text(git, GIT_WORDS("cat-file", "commit", commit), NULL);
    return object == NULL || strstr(object, "\nparent ") != NULL;
}
