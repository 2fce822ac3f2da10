#include "lms/download.h"

#include "common/files.h"
#include "intake/names.h"

enum {
    MOST_DOWNLOADS_IN_A_FOLDER = 8
};

typedef struct {
    const PackageRules *rules;
    const UploadHints *hints;
    const Limits *limits;
    const char *scratch;
    GPtrArray *uploads;
    GPtrArray *others;
    guint downloads;
    guint unpacked;
} Collector;

static bool is_litter(const char *name)
{
    return *name == '\0' || *name == '.' || g_str_equal(name, "__MACOSX") || g_str_equal(name, "Thumbs.db");
}

static GPtrArray *visible_names(const char *folder)
{
    GPtrArray *names = folder_names(folder);
    for (guint i = names->len; i-- > 0;) {
        if (is_litter(names->pdata[i]))
            g_ptr_array_remove_index(names, i);
    }
    return names;
}

static Upload *parse(const UploadHints *hints, const char *entry)
{
    Upload *upload = upload_parse(entry);
    if (upload != NULL)
        upload_choose_split(upload, hints);
    return upload;
}

/* Are most of these paths, at their first or second level, named as a system names uploads? */
static bool are_uploads(const UploadHints *hints, const GPtrArray *paths)
{
    for (guint level = 0; level < 2; level++) {
        g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
        g_autoptr(GPtrArray) uploads = g_ptr_array_new_with_free_func(upload_free);
        for (guint i = 0; i < paths->len; i++) {
            const char *path = paths->pdata[i];
            g_auto(GStrv) parts = g_strsplit(g_str_has_prefix(path, "./") ? path + 2 : path, "/", 3);
            if (g_strv_length(parts) <= level || is_litter(parts[0]) || is_litter(parts[level]) ||
                !g_hash_table_add(seen, g_strdup(parts[level])))
                continue;
            Upload *upload = parse(hints, parts[level]);
            if (upload != NULL)
                g_ptr_array_add(uploads, upload);
        }
        if (2 * uploads->len > g_hash_table_size(seen))
            return uploads_are_plausible(hints->rules, uploads);
        if (g_hash_table_size(seen) != 1)
            break;
    }
    return false;
}

/* The folder itself, or its one child: unpacking often adds a level. */
static char *inner_folder(const UploadHints *hints, const char *folder)
{
    g_autoptr(GPtrArray) names = visible_names(folder);
    if (names->len != 1 || are_uploads(hints, names))
        return g_strdup(folder);
    g_autofree char *child = g_build_filename(folder, names->pdata[0], NULL);
    return g_strdup(g_file_test(child, G_FILE_TEST_IS_DIR) ? child : folder);
}

static bool is_download(const Collector *collector, const char *path)
{
    g_autofree char *folder = g_file_test(path, G_FILE_TEST_IS_DIR) ? inner_folder(collector->hints, path) : NULL;
    g_autoptr(GPtrArray) names = folder != NULL ? folder_names(folder) : intake_list(collector->limits, path);
    return names != NULL && are_uploads(collector->hints, names);
}

static GPtrArray *child_paths(const char *folder)
{
    GPtrArray *children = visible_names(folder);
    for (guint i = 0; i < children->len; i++) {
        g_autofree char *name = children->pdata[i];
        children->pdata[i] = g_build_filename(folder, name, NULL);
    }
    return children;
}

/* A Moodle folder stands for each file in it. */
static void add_folder_uploads(GPtrArray *uploads, const Upload *folder)
{
    g_autoptr(GPtrArray) children = child_paths(folder->path);
    for (guint i = 0; i < children->len; i++) {
        Upload *upload = upload_parse(folder->entry);
        g_free(upload->original);
        upload->original = name_to_utf8(path_base(children->pdata[i]));
        upload->path = g_strdup(children->pdata[i]);
        upload->download = folder->download;
        g_ptr_array_add(uploads, upload);
    }
}

static void add_entries(Collector *collector, const GPtrArray *paths)
{
    g_autoptr(GPtrArray) uploads = g_ptr_array_new_with_free_func(upload_free);
    g_autoptr(GPtrArray) strays = g_ptr_array_new();
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *entry = g_path_get_basename(paths->pdata[i]);
        Upload *upload = g_file_test(paths->pdata[i], G_FILE_TEST_EXISTS) ? parse(collector->hints, entry) : NULL;
        if (upload == NULL) {
            g_ptr_array_add(strays, paths->pdata[i]);
            continue;
        }
        upload->path = g_strdup(paths->pdata[i]);
        upload->download = collector->downloads;
        g_ptr_array_add(uploads, upload);
    }
    bool is_plausible = uploads_are_plausible(collector->rules, uploads);
    const GPtrArray *others = is_plausible ? strays : paths;
    for (guint i = 0; i < others->len; i++)
        g_ptr_array_add(collector->others, g_strdup(others->pdata[i]));
    if (!is_plausible)
        return;
    uploads_restore_usernames(uploads);
    for (guint i = uploads->len; i-- > 0;) {
        const Upload *upload = uploads->pdata[i];
        if (*upload->original != '\0')
            continue;
        if (g_str_equal(upload->system, "blackboard"))
            uploads_read_receipt(uploads, upload);
        else if (strstr(upload->entry, "_assignsubmission_file") != NULL)
            add_folder_uploads(uploads, upload);
    }
    g_ptr_array_extend_and_steal(collector->uploads, g_steal_pointer(&uploads));
    collector->downloads++;
}

static bool add_download(Collector *collector, const char *path, GError **error)
{
    g_autofree char *unpacked = NULL;
    if (!g_file_test(path, G_FILE_TEST_IS_DIR)) {
        unpacked = g_strdup_printf("%s/download-%u", collector->scratch, collector->unpacked++);
        if (!intake_unpack(collector->limits, path, unpacked, error))
            return false;
    }
    g_autofree char *folder = inner_folder(collector->hints, unpacked != NULL ? unpacked : path);
    g_autoptr(GPtrArray) entries = child_paths(folder);
    add_entries(collector, entries);
    return true;
}

/* The downloads that `path` is or holds; empty if it is anything else. */
static GPtrArray *downloads_at(const Collector *collector, const char *path)
{
    GPtrArray *downloads = child_paths(path);
    bool holds_downloads = downloads->len > 0 && downloads->len <= MOST_DOWNLOADS_IN_A_FOLDER;
    for (guint i = 0; holds_downloads && i < downloads->len; i++)
        holds_downloads = is_download(collector, downloads->pdata[i]);
    if (!holds_downloads) {
        g_ptr_array_set_size(downloads, 0);
        if (is_download(collector, path))
            g_ptr_array_add(downloads, g_strdup(path));
    }
    return downloads;
}

/* Moodle numbers a student anew in each assignment, so only the name joins two downloads. Two numbers
 * with one name are namesakes if they come in one download, or each with the same file or an archive. */
static GHashTable *ambiguous_moodle_names(const PackageRules *rules, const GPtrArray *uploads)
{
    GHashTable *ambiguous = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) users = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_hash_table_add(ambiguous, "Participant");
    for (guint i = 0; i < uploads->len; i++) {
        Upload *upload = uploads->pdata[i];
        bool is_known = package_rules_know(rules, upload->original);
        char *keys[] = {g_strdup_printf("%s/%u", upload->name, upload->download),
                        *upload->original == '\0'
                            ? NULL
                            : g_strdup_printf("%s//%s", upload->name, is_known ? upload->original : "")};
        for (size_t j = 0; j < G_N_ELEMENTS(keys) && keys[j] != NULL; j++) {
            const char *user = g_hash_table_lookup(users, keys[j]);
            if (user != NULL && !g_str_equal(user, upload->user))
                g_hash_table_add(ambiguous, upload->name);
            g_hash_table_insert(users, keys[j], upload->user);
        }
    }
    return ambiguous;
}

static GPtrArray *group_by_student(const Collector *collector)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) by_student = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) ambiguous = ambiguous_moodle_names(collector->rules, collector->uploads);
    for (guint i = 0; i < collector->uploads->len; i++) {
        Upload *upload = collector->uploads->pdata[i];
        upload_restore_name(collector->rules, upload);
        bool by_name = g_str_equal(upload->system, "moodle") && !g_hash_table_contains(ambiguous, upload->name);
        g_autofree char *student = g_strjoin("/", upload->system, by_name ? upload->name : upload->user, NULL);
        GPtrArray *group = g_hash_table_lookup(by_student, student);
        if (group == NULL) {
            group = g_ptr_array_new();
            g_ptr_array_add(groups, group);
            g_hash_table_insert(by_student, g_steal_pointer(&student), group);
        }
        g_ptr_array_add(group, upload);
    }
    return groups;
}

static bool replaces(const Upload *later, const Upload *earlier)
{
    if (*later->original == '\0' || later->order < earlier->order ||
        (later->order == earlier->order && later->download <= earlier->download))
        return false;
    if (g_ascii_strcasecmp(later->original, earlier->original) == 0)
        return true;
    if (g_str_equal(later->system, "blackboard"))
        return g_str_equal(later->section, earlier->section) && later->order > earlier->order;
    return g_str_equal(later->system, "moodle") && g_str_equal(later->user, earlier->user);
}

static GPtrArray *latest_files(const GPtrArray *group)
{
    GPtrArray *files = g_ptr_array_new();
    for (guint i = 0; i < group->len; i++) {
        Upload *upload = group->pdata[i];
        bool counts = *upload->original != '\0';
        for (guint j = 0; counts && j < group->len; j++)
            counts = !replaces(group->pdata[j], upload);
        if (counts)
            g_ptr_array_add(files, upload);
    }
    return files;
}

static Origin *origin_of(const GPtrArray *uploads)
{
    const Upload *latest = uploads->pdata[0];
    Origin *origin = origin_new(latest->system);
    FOR_EACH (const Upload, upload, uploads) {
        latest = upload->order > latest->order ? upload : latest;
        if (*upload->user != '\0' && !texts_have(origin->users, upload->user))
            g_ptr_array_add(origin->users, g_strdup(upload->user));
        if (*upload->original != '\0')
            g_ptr_array_add(origin->files, g_strdup(upload->original));
        if (!texts_have(origin->entries, upload->entry))
            texts_add(origin->entries, "%s", upload->entry);
        origin->late |= upload->is_late;
    }
    origin->order = latest->order;
    origin->name = *latest->name != '\0' ? g_strdup(latest->name) : NULL;
    origin->submitted = g_strdup(latest->submitted);
    return origin;
}

/* The set of the names that two accounts of one download have. */
static GHashTable *shared_names(const GPtrArray *uploads)
{
    GHashTable *shared = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) users = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    FOR_EACH (Upload, upload, uploads) {
        char *key = g_strdup_printf("%u/%s", upload->download, upload->name);
        const char *user = g_hash_table_lookup(users, key);
        if (user != NULL && *upload->name != '\0' && !g_str_equal(user, upload->user))
            g_hash_table_add(shared, upload->name);
        g_hash_table_insert(users, key, upload->user);
    }
    return shared;
}

static Submission *submission_of(const GPtrArray *group, GHashTable *namesakes)
{
    g_autoptr(GPtrArray) files = latest_files(group);
    const GPtrArray *shown = files->len > 0 ? files : group;
    const Upload *first = shown->pdata[0];
    bool is_one_entry = true;
    for (guint i = 1; i < shown->len; i++) {
        const Upload *upload = shown->pdata[i];
        is_one_entry &= g_str_equal(upload->entry, first->entry);
        first = strcmp(upload->entry, first->entry) < 0 ? upload : first;
    }
    Submission *submission = submission_new(is_one_entry ? first->entry : first->prefix, NULL);
    submission->origin = origin_of(shown);
    submission->origin->has_namesake = g_hash_table_contains(namesakes, first->name);
    for (guint i = 0; i < group->len; i++) {
        if (*((const Upload *)group->pdata[i])->original != '\0' && !g_ptr_array_find(files, group->pdata[i], NULL))
            submission->origin->resubmitted = true;
    }
    for (guint i = 0; i < files->len; i++) {
        const Upload *upload = files->pdata[i];
        submission_add(submission, upload->path, upload->original);
    }
    return submission;
}

bool downloads_gather(const UploadHints *hints, const Limits *limits, char **paths, const char *scratch,
                      GPtrArray *submissions, GPtrArray *others, GError **error)
{
    g_autoptr(GPtrArray) uploads = g_ptr_array_new_with_free_func(upload_free);
    g_autoptr(GPtrArray) loose = g_ptr_array_new();
    Collector collector = {.rules = hints->rules,
                           .hints = hints,
                           .limits = limits,
                           .scratch = scratch,
                           .uploads = uploads,
                           .others = others};
    for (; *paths != NULL; paths++) {
        g_autoptr(GPtrArray) downloads = downloads_at(&collector, *paths);
        if (downloads->len == 0)
            g_ptr_array_add(loose, *paths);
        for (guint i = 0; i < downloads->len; i++) {
            if (!add_download(&collector, downloads->pdata[i], error))
                return false;
        }
    }
    add_entries(&collector, loose);
    g_autoptr(GPtrArray) groups = group_by_student(&collector);
    g_autoptr(GHashTable) namesakes = shared_names(uploads);
    FOR_EACH (const GPtrArray, group, groups)
        g_ptr_array_add(submissions, submission_of(group, namesakes));
    return true;
}
