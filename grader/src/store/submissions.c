#include "store/submissions.h"

#include "common/files.h"
#include "common/pattern.h"

#include <unistd.h>

#define EXAMINATIONS ".heapgrade/findings"
#define SOURCES ".heapgrade/sources"
#define QUEUE ".heapgrade/queue"
#define CACHE ".heapgrade/cache"

static void add_names(GHashTable *names, const Store *store, const char *place)
{
    g_autofree char *folder = g_build_filename(store_folder(store), place, NULL);
    g_autoptr(GPtrArray) files = folder_names(folder);
    FOR_EACH (const char, file, files) {
        if (!g_str_has_suffix(file, ".json"))
            continue;
        /* A name that was shortened for the file system stands whole inside. */
        g_autofree char *path = g_build_filename(folder, file, NULL);
        g_autoptr(json_t) stored = pattern_occurs("-[0-9a-f]{16}\\.json$", file) ? json_read_file(path, NULL) : NULL;
        const char *whole = json_get_text(stored, "submission");
        g_hash_table_add(names, whole != NULL ? g_strdup(whole) : g_strndup(file, strlen(file) - strlen(".json")));
    }
}

/* A submission whose files are there has been graded, even if its examination has been lost since. */
static void add_lost_names(GHashTable *names, const Store *store)
{
    g_autofree char *folder = g_build_filename(store_folder(store), SOURCES, NULL);
    g_autoptr(GPtrArray) folders = folder_names(folder);
    FOR_EACH (const char, name, folders) {
        g_autofree char *path = store_path(store, EXAMINATIONS, name, ".json");
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            g_hash_table_add(names, g_strdup(name));
    }
}

GPtrArray *store_names(const Store *store)
{
    g_autoptr(GHashTable) distinct = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    add_names(distinct, store, EXAMINATIONS);
    add_names(distinct, store, QUEUE);
    add_lost_names(distinct, store);
    GPtrArray *names = texts_new();
    g_autofree char **keys = (char **)g_hash_table_get_keys_as_array(distinct, NULL);
    for (char **key = keys; *key != NULL; key++)
        g_ptr_array_add(names, g_strdup(*key));
    g_ptr_array_sort(names, compare_strings);
    return names;
}

bool store_has_examination(const Store *store, const char *name)
{
    g_autofree char *path = store_path(store, EXAMINATIONS, name, ".json");
    g_autofree char *sources = store_sources_folder(store, name);
    return g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(sources, G_FILE_TEST_IS_DIR);
}

Examination *store_load_examination(const Store *store, const char *name, GError **error)
{
    g_autofree char *path = store_path(store, EXAMINATIONS, name, ".json");
    return store_read_record(path, &examination_type,
                             "Grade that submission again with `heapgrade grade`, which writes the file anew.", error);
}

char *store_sources_folder(const Store *store, const char *name)
{
    return store_path(store, SOURCES, name, "");
}

GHashTable *store_load_sources(const Store *store, const char *name)
{
    GHashTable *files = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_bytes_unref);
    g_autofree char *folder = store_sources_folder(store, name);
    g_autoptr(GPtrArray) paths = folder_files(folder);
    FOR_EACH (const char, relative, paths) {
        g_autofree char *path = g_build_filename(folder, relative, NULL);
        GBytes *contents = file_read(path, NULL);
        if (contents != NULL)
            g_hash_table_insert(files, g_strdup(relative), contents);
    }
    return files;
}

static bool save_sources(const Store *store, const char *name, GHashTable *files, GError **error)
{
    g_autofree char *folder = store_sources_folder(store, name);
    g_autoptr(GPtrArray) old = folder_files(folder);
    FOR_EACH (const char, relative, old) {
        g_autofree char *path = g_build_filename(folder, relative, NULL);
        if (!g_hash_table_contains(files, relative))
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

bool store_save_examination(const Store *store, const Examination *examination, GHashTable *files, GError **error)
{
    /* In this order, old findings never lie beside new files, which they would then be taken to describe. */
    g_autofree char *path = store_path(store, EXAMINATIONS, examination->submission, ".json");
    return store_write_record(path, examination, error) &&
           (files == NULL || save_sources(store, examination->submission, files, error));
}

static const Slot queued_slots[] = {
    SLOT(Queued, submission, SLOT_TEXT, REQUIRED),
    SLOT(Queued, origin, SLOT_RECORD, WHEN_SET, &origin_type),
    SLOT(Queued, is_due, SLOT_FLAG),
};
const RecordType queued_type = RECORD_TYPE(Queued, queued_slots, NULL);

bool store_queue(const Store *store, const char *name, const Origin *origin, bool is_due, GError **error)
{
    g_autofree char *path = store_path(store, QUEUE, name, ".json");
    if (!is_due && (g_file_test(path, G_FILE_TEST_EXISTS) || store_has_examination(store, name)))
        return true;
    g_autoptr(Queued) queued = record_new(&queued_type);
    *queued = (Queued){g_strdup(name), record_share(origin), is_due};
    return store_write_record(path, queued, error);
}

void store_unqueue(const Store *store, const char *name)
{
    g_autofree char *path = store_path(store, QUEUE, name, ".json");
    unlink(path);
}

void store_unqueue_all(const Store *store)
{
    g_autofree char *folder = g_build_filename(store_folder(store), QUEUE, NULL);
    tree_remove(folder);
}

Queued *store_load_queued(const Store *store, const char *name)
{
    g_autofree char *path = store_path(store, QUEUE, name, ".json");
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        return NULL;
    Queued *queued = store_read_record(path, &queued_type, "", NULL);
    if (queued == NULL) {
        /* That the file is there says enough. */
        queued = record_new(&queued_type);
        *queued = (Queued){g_strdup(name), .is_due = true};
    }
    /* One shard may have graded it just as another saw it. */
    if (!queued->is_due && store_has_examination(store, name))
        g_clear_pointer(&queued, record_free);
    return queued;
}

GPtrArray *store_load_cached(const Store *store, const Exercise *exercise, const char *key)
{
    g_autofree char *path = store_path(store, CACHE, key, ".json");
    g_autoptr(json_t) stored = json_read_file(path, NULL);
    g_autoptr(GPtrArray) findings = records_from_json(&finding_type, stored, NULL);
    FOR_EACH_CHECK (check, exercise) {
        if (records_find(findings, check->id) == NULL)
            return NULL;
    }
    return findings->len == exercise->checks_count ? g_steal_pointer(&findings) : NULL;
}

bool store_save_cached(const Store *store, const char *key, const GPtrArray *findings, GError **error)
{
    g_assert(findings_first(findings, STATUS_ERROR) == NULL);
    g_autofree char *path = store_path(store, CACHE, key, ".json");
    g_autoptr(json_t) stored = records_to_json(findings);
    return json_write_file(path, stored, error);
}
