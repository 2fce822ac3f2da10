#include "store/store.h"

#include "report/terminal.h"
#include "util/error.h"
#include "util/files.h"
#include "util/pattern.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    LONGEST_NAME = 200
};

struct Store {
    char *folder;
    int lock;
};

char *store_private_path(const Store *store, const char *name)
{
    return g_build_filename(store->folder, ".heapgrade", name, NULL);
}

/* The submission's name, shortened where a suffix would pass the file system's limit. */
static char *file_name(const char *name, const char *suffix)
{
    if (strlen(name) <= LONGEST_NAME && name[strspn(name, ".")] != '\0')
        return g_strconcat(name, suffix, NULL);
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, name, -1);
    g_autofree char *start = g_utf8_substring(name, 0, MIN(g_utf8_strlen(name, -1), LONGEST_NAME / 5));
    return g_strdup_printf("%s-%.16s%s", start, digest, suffix);
}

static char *path_of(const Store *store, const char *folder, const char *name, const char *suffix)
{
    g_autofree char *file = file_name(name, suffix);
    return g_build_filename(store->folder, folder, file, NULL);
}

static bool take_lock(Store *store, bool shared, GError **error)
{
    g_autofree char *private = store_private_path(store, NULL);
    g_autofree char *path = store_private_path(store, "lock");
    if (!folder_make(store->folder, error))
        return false;
    if ((mkdir(private, 0700) != 0 && errno != EEXIST) ||
        (store->lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600)) < 0)
        return fail_errno(error, "cannot write to the results folder %s", store->folder);
    int kind = shared ? LOCK_SH : LOCK_EX;
    if (flock(store->lock, kind | LOCK_NB) == 0)
        return true;
    if (errno == EWOULDBLOCK)
        fprintf(stderr, "Waiting for another run on %s\n", store->folder);
    return flock(store->lock, kind) == 0 || fail_errno(error, "cannot lock the results folder %s", store->folder);
}

static json_t *read_label(const char *folder, GError **error)
{
    g_autofree char *path = g_build_filename(folder, ".heapgrade", "folder.json", NULL);
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        fail_usage(error, "%s is not a results folder; `heapgrade grade --out` makes one", folder);
        return NULL;
    }
    g_autoptr(json_t) label = json_read_file(path, error);
    if (label != NULL && json_get_number(label, "format") > STORE_FORMAT) {
        fail_usage(error, "%s was written by a newer heapgrade (format %g); upgrade to open it", folder,
                   json_get_number(label, "format"));
        return NULL;
    }
    return g_steal_pointer(&label);
}

static bool claim(const Store *store, const Assignment *assignment, GError **error)
{
    g_autofree char *path = store_private_path(store, "folder.json");
    if (g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autoptr(json_t) old = read_label(store->folder, error);
        if (old == NULL)
            return false;
        if (!json_text_is(old, "assignment", assignment->id))
            return fail_usage(error, "%s holds results for %s; choose another folder with --out", store->folder,
                              json_get_text(old, "assignment"));
    }
    g_autoptr(json_t) label = json_pack("{si ss so}", "format", STORE_FORMAT, "assignment", assignment->id, "address",
                                        json_text(assignment->address));
    return json_write_file(path, label, error);
}

Store *store_open(const char *folder, const Assignment *assignment, bool shared, GError **error)
{
    g_autoptr(Store) store = g_new(Store, 1);
    *store = (Store){g_strdup(folder), -1};
    if (!take_lock(store, shared, error) || !claim(store, assignment, error))
        return NULL;
    if (!shared)
        file_drafts_remove(folder);
    return g_steal_pointer(&store);
}

void store_close(Store *store)
{
    if (store->lock >= 0)
        close(store->lock);
    g_free(store->folder);
    g_free(store);
}

char *store_assignment_of(const char *folder, GError **error)
{
    g_autoptr(json_t) label = read_label(folder, error);
    return g_strdup(json_get_text(label, "address"));
}

const char *store_folder(const Store *store)
{
    return store->folder;
}

/* By a link, so that of several shards that pick a seed at once, one wins. */
static bool pick_seed(const char *path, GError **error)
{
    uint64_t seed = 0;
    if (getrandom(&seed, sizeof seed, 0) != sizeof seed)
        return fail_errno(error, "cannot pick a seed");
    g_autofree char *text = g_strdup_printf("%" PRIu64 "\n", seed >> 1);
    g_autofree char *draft = g_strdup_printf("%s.%08x", path, g_random_int());
    bool picked =
        file_write(draft, text, -1, error) && (link(draft, path) == 0 || errno == EEXIST || rename(draft, path) == 0 ||
                                               fail_errno(error, "cannot write %s", path));
    unlink(draft);
    return picked;
}

bool store_settle_seed(Store *store, const uint64_t *wanted, uint64_t *seed, GError **error)
{
    g_autofree char *path = store_private_path(store, "seed");
    g_autofree char *text = NULL;
    if (wanted != NULL) {
        *seed = *wanted;
        text = g_strdup_printf("%" PRIu64 "\n", *wanted);
        return file_write(path, text, -1, error);
    }
    if ((!g_file_test(path, G_FILE_TEST_EXISTS) && !pick_seed(path, error)) ||
        !g_file_get_contents(path, &text, NULL, error))
        return false;
    guint64 kept = 0;
    bool readable = g_ascii_string_to_unsigned(g_strstrip(text), 10, 0, G_MAXUINT64, &kept, NULL);
    *seed = kept;
    return readable || fail_usage(error, "%s does not hold a seed; give one with --seed", path);
}

GPtrArray *store_names(const Store *store)
{
    g_autofree char *folder = store_private_path(store, "findings");
    g_autoptr(GPtrArray) files = folder_names(folder);
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < files->len; i++) {
        const char *file = files->pdata[i];
        if (!g_str_has_suffix(file, ".json"))
            continue;
        g_autofree char *path = g_build_filename(folder, file, NULL);
        g_autoptr(json_t) findings = pattern_occurs("-[0-9a-f]{16}\\.json$", file) ? json_read_file(path, NULL) : NULL;
        const char *whole = json_get_text(findings, "submission");
        g_ptr_array_add(names, whole != NULL ? g_strdup(whole) : g_strndup(file, strlen(file) - strlen(".json")));
    }
    g_ptr_array_sort(names, compare_strings);
    return names;
}

json_t *store_load_findings(const Store *store, const char *name, GError **error)
{
    g_autofree char *path = path_of(store, ".heapgrade/findings", name, ".json");
    return json_read_file(path, error);
}

bool store_save_findings(const Store *store, const json_t *findings, GError **error)
{
    g_autofree char *path = path_of(store, ".heapgrade/findings", json_get_text(findings, "submission"), ".json");
    return json_write_file(path, findings, error);
}

char *store_sources_folder(const Store *store, const char *name)
{
    return path_of(store, ".heapgrade/sources", name, "");
}

bool store_save_sources(const Store *store, const char *name, GHashTable *files, GError **error)
{
    g_autofree char *folder = store_sources_folder(store, name);
    g_autoptr(GPtrArray) old = folder_files(folder);
    for (guint i = 0; i < old->len; i++) {
        g_autofree char *path = g_build_filename(folder, old->pdata[i], NULL);
        if (!g_hash_table_contains(files, old->pdata[i]))
            unlink(path);
    }
    GHashTableIter each;
    void *relative = NULL;
    void *contents = NULL;
    g_hash_table_iter_init(&each, files);
    while (g_hash_table_iter_next(&each, &relative, &contents)) {
        g_autofree char *path = g_build_filename(folder, relative, NULL);
        if (!file_write(path, g_bytes_get_data(contents, NULL), (gssize)g_bytes_get_size(contents), error))
            return false;
    }
    return true;
}

json_t *store_load_cached(const Store *store, const char *key)
{
    g_autofree char *path = path_of(store, ".heapgrade/cache", key, ".json");
    return json_read_file(path, NULL);
}

bool store_save_cached(const Store *store, const char *key, const json_t *checks, GError **error)
{
    g_autofree char *path = path_of(store, ".heapgrade/cache", key, ".json");
    return json_write_file(path, checks, error);
}

json_t *store_load_result(const Store *store, const char *name)
{
    g_autofree char *path = path_of(store, "", name, ".json");
    return json_read_file(path, NULL);
}

char *store_feedback_folder(const Store *store, const char *name)
{
    return path_of(store, "feedback", name, "");
}

static bool write_reproducers(const json_t *exercise, const char *folder, GError **error)
{
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (json_object_get(exercise, "checks"), index, check) {
        g_autofree char *path =
            g_strdup_printf("%s/%s-%s.txt", folder, json_get_text(exercise, "name"), json_get_text(check, "id"));
        if (json_get_text(check, "reproducer") == NULL)
            unlink(path);
        else if (!file_write(path, json_get_text(check, "reproducer"), -1, error))
            return false;
    }
    return true;
}

bool store_write_feedback(const json_t *result, const char *folder, GError **error)
{
    const json_t *exercises = json_object_get(result, "exercises");
    for (size_t i = 0; i < json_array_size(exercises); i++) {
        if (!write_reproducers(json_array_get(exercises, i), folder, error))
            return false;
    }
    g_autofree char *report = terminal_report(result, &(TerminalStyle){.files_saved = true});
    g_autofree char *path = g_build_filename(folder, "report.txt", NULL);
    return file_write(path, report, -1, error);
}

bool store_save_result(const Store *store, const json_t *result, GError **error)
{
    const char *name = json_get_text(result, "submission");
    g_autofree char *folder = store_feedback_folder(store, name);
    g_autofree char *path = path_of(store, "", name, ".json");
    file_drafts_remove(folder);
    return store_write_feedback(result, folder, error) && json_write_file(path, result, error);
}
