/* Tells one submission from a class. A folder or archive is a class when two of its children hold the same
 * source file of the assignment. */
#include "intake/intake.h"

#include "common/error.h"
#include "common/files.h"
#include "intake/content.h"
#include "intake/match.h"
#include "intake/names.h"
#include "intake/repository.h"

#include <errno.h>
#include <unistd.h>

enum {
    MOST_WRAPPERS = 8
};

/* One bit for each of the rules' files. */
typedef uint64_t FileSet;
#define EVERY_FILE UINT64_MAX

typedef struct {
    const PackageRules *rules;
    const Limits *limits;
    const char *scratch;
    GPtrArray *submissions;
} Discovery;

static FileSet files_named(const PackageRules *rules, const char *name, Likeness least)
{
    FileSet set = 0;
    for (guint i = 0; i < rules->files->len; i++) {
        const WantedFile *wanted = rules->files->pdata[i];
        if (path_is_unit(wanted->path) && name_likeness(name, wanted->path) >= least)
            set |= (FileSet)1 << i;
    }
    return set;
}

static bool has_submission_name(const PackageRules *rules, const char *path)
{
    return rules->name_pattern != NULL && rule_matches(rules->name_pattern, path_base(path));
}

static bool holds(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static bool is_archive_file(const char *path)
{
    g_autoptr(GBytes) data = g_file_test(path, G_FILE_TEST_IS_REGULAR) ? file_map(path, NULL) : NULL;
    return data != NULL && file_is_archive(path, data);
}

/* The paths of what may be submissions: no litter, no paperwork, no results of an earlier run. */
static GPtrArray *children_of(const PackageRules *rules, const char *folder)
{
    GPtrArray *children = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) names = folder_names(folder);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autofree char *path = g_build_filename(folder, name, NULL);
        bool is_other = g_file_test(path, G_FILE_TEST_IS_DIR)
                            ? folder_holds_results(path)
                            : name_is_paperwork(name) && files_named(rules, name, LIKENESS_HOLDS) == 0;
        if (!is_other && !name_is_litter(name))
            g_ptr_array_add(children, g_steal_pointer(&path));
    }
    return children;
}

/* What could not be read may be anyone's work, and then counts as all files. But beside a student's own source file, a
 * folder or archive whose names show no work is only that student's data. */
static FileSet files_unread(const Discovery *discovery, const char *path, bool is_beside_work)
{
    if (!is_beside_work)
        return EVERY_FILE;
    g_autoptr(GPtrArray) names = intake_list(discovery->limits, path);
    FileSet set = names == NULL && !g_file_test(path, G_FILE_TEST_IS_DIR) ? EVERY_FILE : 0;
    FOR_EACH (const char, name, names)
        set |= name_is_archive(name) ? EVERY_FILE : files_named(discovery->rules, name, LIKENESS_HOLDS);
    return set;
}

/* The source files in a folder or archive. */
static FileSet files_within(const Discovery *discovery, const char *path, bool is_beside_work)
{
    if (has_submission_name(discovery->rules, path) || (!is_beside_work && repository_shows_no_files(path)))
        return EVERY_FILE;
    g_autoptr(Tree) tree = tree_new(discovery->rules, discovery->limits);
    if (!tree_add(tree, path, path_base(path), NULL))
        return EVERY_FILE;
    g_autoptr(GArray) matches = match_files(discovery->rules, tree);
    /* A student's own helpers and tests are sources too, so beside their work only the name makes other work. */
    bool needs_name = tree->gap != NULL || (is_beside_work && g_file_test(path, G_FILE_TEST_IS_DIR));
    FileSet set = 0;
    for (guint i = 0; i < matches->len; i++) {
        const Match *match = &g_array_index(matches, Match, i);
        const Entry *found = match->entry != NULL ? match->entry : match->rival;
        Likeness least = needs_name || (is_beside_work && match->entry == NULL) ? LIKENESS_HOLDS : LIKENESS_KIND;
        if (found != NULL && path_is_unit(match->wanted->path) &&
            name_likeness(found->path, match->wanted->path) >= least && !name_is_sideline(path_base(found->path)))
            set |= (FileSet)1 << i;
    }
    /* A folder that is past the limits has had its likeliest files read, so it hides nothing. */
    bool is_in_doubt = tree->fault != NULL;
    FOR_EACH (const Entry, entry, tree->entries)
        is_in_doubt |= entry->is_opened && entry->problem != NULL;
    return set == 0 && is_in_doubt ? files_unread(discovery, path, is_beside_work) : set;
}

/* Where several source files make one submission, one of them in its place marks the folder as that submission,
 * unless it lies among students' archives. */
static bool is_laid_out_as_one(const PackageRules *rules, const char *folder, const GPtrArray *children)
{
    guint archives = 0;
    for (guint i = 0; i < children->len; i++)
        archives += has_submission_name(rules, children->pdata[i]);
    for (guint i = 0; archives < 2 && package_rules_sole_source(rules) == NULL && i < rules->files->len; i++) {
        const WantedFile *wanted = rules->files->pdata[i];
        if (wanted->need == NEED_REQUIRED && path_is_unit(wanted->path) && holds(folder, wanted->path))
            return true;
    }
    return holds(folder, ".handout");
}

static bool is_class(const Discovery *discovery, const GPtrArray *children)
{
    const PackageRules *rules = discovery->rules;
    /* Loose files under other names are students' own only where none has the right name. */
    Likeness least = package_rules_sole_source(rules) != NULL ? LIKENESS_KIND : LIKENESS_HOLDS;
    bool has_loose_work = false;
    guint archives = 0;
    for (guint i = 0; i < children->len; i++) {
        has_loose_work |= files_named(rules, children->pdata[i], LIKENESS_NEAR) != 0;
        archives += name_is_archive(children->pdata[i]);
    }
    FileSet seen = 0;
    for (guint i = 0; i < children->len; i++) {
        const char *path = children->pdata[i];
        FileSet set = 0;
        if (is_archive_file(path)) {
            set = files_within(discovery, path, has_loose_work);
            if (set == 0 && archives == children->len)
                set = EVERY_FILE;
        } else if (g_file_test(path, G_FILE_TEST_IS_SYMLINK) || (has_loose_work && name_is_sideline(path_base(path)))) {
            continue;
        } else if (g_file_test(path, G_FILE_TEST_IS_DIR)) {
            set = files_within(discovery, path, has_loose_work);
        } else if (!name_is_sideline(path_base(path))) {
            set = files_named(rules, path, has_loose_work ? LIKENESS_NEAR : least);
        }
        if ((seen & set) != 0)
            return true;
        seen |= set;
    }
    return false;
}

/* The children of the class that `folder` is, or wraps; NULL if it is one submission. */
static GPtrArray *class_members(const Discovery *discovery, const char *folder, guint wrappers)
{
    g_autoptr(GPtrArray) children = children_of(discovery->rules, folder);
    if (is_laid_out_as_one(discovery->rules, folder, children))
        return NULL;
    if (children->len == 1 && wrappers < MOST_WRAPPERS && g_file_test(children->pdata[0], G_FILE_TEST_IS_DIR) &&
        !g_file_test(children->pdata[0], G_FILE_TEST_IS_SYMLINK))
        return class_members(discovery, children->pdata[0], wrappers + 1);
    return children->len > 1 && is_class(discovery, children) ? g_steal_pointer(&children) : NULL;
}

/* For a loose file such as ana_report.pdf, what is left without the wanted name: "ana". Else NULL. */
static char *owner_of(const PackageRules *rules, const char *path)
{
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return NULL;
    for (guint i = 0; rules->files->len > 1 && i < rules->files->len; i++) {
        const char *wanted = path_base(((WantedFile *)rules->files->pdata[i])->path);
        const char *name = path_base(path);
        gsize length = strlen(name) - MIN(strlen(wanted), strlen(name));
        if (length > 1 && g_ascii_strcasecmp(name + length, wanted) == 0 && strchr("_-. ", name[length - 1]) != NULL)
            return g_strndup(name, length - 1);
    }
    return NULL;
}

static void add_members(const Discovery *discovery, const GPtrArray *members)
{
    g_autoptr(GHashTable) by_owner = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < members->len; i++) {
        const char *path = members->pdata[i];
        g_autofree char *owner = owner_of(discovery->rules, path);
        Submission *submission = owner != NULL ? g_hash_table_lookup(by_owner, owner) : NULL;
        if (submission == NULL) {
            submission = submission_new(path_base(path), NULL);
            g_ptr_array_add(discovery->submissions, submission);
        } else {
            g_free(submission->name);
            submission->name = name_to_utf8(owner);
        }
        submission_add(submission, path, owner != NULL ? path_base(path) + strlen(owner) + 1 : NULL);
        if (owner != NULL)
            g_hash_table_insert(by_owner, g_steal_pointer(&owner), submission);
    }
}

/* A look at the names alone, which spares nearly every single submission from being unpacked. */
static bool may_be_class(const Discovery *discovery, const char *archive)
{
    const PackageRules *rules = discovery->rules;
    g_autoptr(GPtrArray) paths = has_submission_name(rules, archive) ? NULL : intake_list(discovery->limits, archive);
    Likeness least = package_rules_sole_source(rules) != NULL ? LIKENESS_KIND : LIKENESS_HOLDS;
    FileSet seen = 0;
    guint heads = 0;
    FOR_EACH (const char, path, paths) {
        FileSet set = name_is_litter(path) ? 0 : name_is_archive(path) ? EVERY_FILE : files_named(rules, path, least);
        heads += g_str_has_suffix(path, "/HEAD") && strstr(path, "/logs/") == NULL && strstr(path, "/refs/") == NULL;
        if ((seen & set) != 0 || heads > 1)
            return true;
        seen |= set;
    }
    return false;
}

static bool members_of_archive(const Discovery *discovery, const char *archive, GPtrArray **members, GError **error)
{
    g_autofree char *folder = g_build_filename(discovery->scratch, "class-XXXXXX", NULL);
    if (!folder_make(discovery->scratch, error))
        return false;
    if (g_mkdtemp(folder) == NULL)
        return fail_errno(error, "cannot make a folder in %s", discovery->scratch);
    g_autoptr(GError) trouble = NULL;
    bool is_whole = intake_unpack(discovery->limits, archive, folder, &trouble);
    *members = class_members(discovery, folder, 0);
    /* A damaged submission waits for a person once it is read; a damaged class must not lose students. */
    if (!is_whole && (*members != NULL || !g_error_matches(trouble, HEAPGRADE_ERROR, ERROR_USAGE))) {
        g_propagate_error(error, g_steal_pointer(&trouble));
        g_clear_pointer(members, g_ptr_array_unref);
        tree_remove(folder);
        return false;
    }
    if (*members == NULL)
        tree_remove(folder);
    return true;
}

bool intake_discover(const PackageRules *rules, const Limits *limits, const char *path, const char *scratch,
                     GPtrArray *submissions, GError **error)
{
    if (access(path, R_OK) != 0)
        return fail_usage(error, "cannot read %s: %s", path, g_strerror(errno));
    Discovery discovery = {rules, limits, scratch, submissions};
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    g_autoptr(GPtrArray) members = NULL;
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        members = class_members(&discovery, path, 0);
    else if (may_be_class(&discovery, path) && !members_of_archive(&discovery, path, &members, error))
        return false;

    if (members != NULL)
        add_members(&discovery, members);
    else
        g_ptr_array_add(submissions, submission_new(path_base(whole), path));
    return true;
}
