#include "pipeline/sightings.h"

#include "common/files.h"
#include "intake/intake.h"
#include "store/submissions.h"

#include <inttypes.h>
#include <sys/stat.h>

#define RECORD_NAME "sightings.json"

enum {
    MOST_PLACES = 16
};

static const Slot sighting_slots[] = {
    SLOT(Sighting, submission, SLOT_TEXT, REQUIRED),
    SLOT(Sighting, places, SLOT_TEXTS),
    SLOT(Sighting, file, SLOT_TEXT),
    SLOT(Sighting, settings, SLOT_TEXTS),
    SLOT(Sighting, is_gone, SLOT_FLAG),
    SLOT(Sighting, renamed_to, SLOT_TEXT),
};
static const RecordType sighting_type = RECORD_TYPE(Sighting, sighting_slots, NULL);

static void put(GHashTable *sightings, Sighting *sighting)
{
    g_hash_table_replace(sightings, sighting->submission, sighting);
}

/* The file only leads to notices, so one that cannot be read is just replaced. */
GHashTable *sightings_load(const Course *course)
{
    g_autofree char *path = store_private_path(course->store, RECORD_NAME);
    g_autoptr(json_t) stored = json_read_file(path, NULL);
    g_autoptr(GPtrArray) records = records_from_json(&sighting_type, stored, NULL);
    GHashTable *sightings = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, record_free);
    FOR_EACH (const Sighting, sighting, records)
        put(sightings, record_share(sighting));
    return sightings;
}

/* Of the limits, only those that the course changed: the defaults are the grader's own affair. */
static void add_settings(GPtrArray *texts, const Settings *settings)
{
    if (settings->has_seed)
        texts_add(texts, "seed %" PRIu64, settings->seed);
    if (settings->word_size != 0)
        texts_add(texts, "word_size %u", settings->word_size);
    if (settings->code_page != NULL)
        texts_add(texts, "code_page %s", settings->code_page);
    for (size_t i = 0; i < limit_field_count; i++) {
        uint32_t limit = G_STRUCT_MEMBER(uint32_t, &settings->limits, limit_fields[i].offset);
        if (limit != G_STRUCT_MEMBER(uint32_t, &default_limits, limit_fields[i].offset))
            texts_add(texts, "%s %u", limit_fields[i].name, limit);
    }
}

static void add_keys_not_in(GPtrArray *keys, const GPtrArray *settings, const GPtrArray *others)
{
    FOR_EACH (const char, setting, settings) {
        g_autofree char *key = g_strndup(setting, strcspn(setting, " "));
        if (!texts_have(others, setting) && !texts_have(keys, key))
            g_ptr_array_add(keys, g_steal_pointer(&key));
    }
}

void sighting_add_changed_settings(const Sighting *sighting, const Settings *settings, GPtrArray *keys)
{
    g_autoptr(GPtrArray) now = texts_new();
    add_settings(now, settings);
    add_keys_not_in(keys, now, sighting->settings);
    add_keys_not_in(keys, sighting->settings, now);
}

static char *place_of(const char *path)
{
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    return g_uri_escape_string(whole, "/ ", TRUE);
}

static bool is_within(const char *place, const GPtrArray *roots)
{
    FOR_EACH (const char, root, roots) {
        if (g_str_has_prefix(place, root) && (place[strlen(root)] == '/' || place[strlen(root)] == '\0'))
            return true;
    }
    return false;
}

static Sighting *sighting_new(const char *name)
{
    Sighting *sighting = record_new(&sighting_type);
    sighting->submission = g_strdup(name);
    return sighting;
}

/* For work that was unpacked or exported: the path that has its name, or else all of the run's. */
static void add_roots(Sighting *sighting, const GPtrArray *roots)
{
    g_autofree char *name = g_uri_escape_string(sighting->submission, " ", TRUE);
    FOR_EACH (const char, root, roots) {
        if (g_str_equal(path_base(root), name)) {
            texts_add(sighting->places, "%s", root);
            return;
        }
    }
    for (guint i = 0; i < roots->len && roots->len <= MOST_PLACES; i++)
        texts_add(sighting->places, "%s", (const char *)roots->pdata[i]);
}

static Sighting *sighting_of(const Submission *submission, const GPtrArray *roots)
{
    Sighting *sighting = sighting_new(submission->name);
    const char *path = list_first(submission->paths);
    g_autofree char *place = path != NULL ? place_of(path) : NULL;
    struct stat status;
    if (place == NULL || !is_within(place, roots) || stat(path, &status) != 0) {
        add_roots(sighting, roots);
        return sighting;
    }
    g_ptr_array_add(sighting->places, g_steal_pointer(&place));
    sighting->file = g_strdup_printf("%ju %jd.%09ld", (uintmax_t)status.st_ino, (intmax_t)status.st_mtim.tv_sec,
                                     status.st_mtim.tv_nsec);
    return sighting;
}

/* A shell's pattern names the files one by one, and so leaves out the one that has gone. */
static bool has_left_its_siblings(const char *place, const GPtrArray *roots)
{
    g_autofree char *path = g_uri_unescape_string(place, NULL);
    g_autofree char *folder = g_path_get_dirname(place);
    bool has_sibling = false;
    FOR_EACH (const char, root, roots) {
        g_autofree char *parent = g_path_get_dirname(root);
        has_sibling |= g_str_equal(parent, folder);
    }
    return has_sibling && path != NULL && !g_file_test(path, G_FILE_TEST_EXISTS);
}

static bool was_looked_for(const Sighting *sighting, const GPtrArray *roots)
{
    FOR_EACH (const char, place, sighting->places) {
        if (!is_within(place, roots))
            return sighting->places->len == 1 && has_left_its_siblings(place, roots);
    }
    return sighting->places->len > 0;
}

static void mark_gone(GHashTable *sightings, GHashTable *found, const GPtrArray *stored, const GPtrArray *roots)
{
    g_autoptr(GHashTable) by_file = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GList) present = g_hash_table_get_values(found);
    for (const GList *each = present; each != NULL; each = each->next) {
        const Sighting *sighting = each->data;
        if (sighting->file != NULL)
            g_hash_table_insert(by_file, sighting->file, sighting->submission);
    }
    guint found_again = 0;
    FOR_EACH (const char, name, stored)
        found_again += g_hash_table_contains(found, name) ? 1 : 0;
    FOR_EACH (const char, name, stored) {
        Sighting *sighting = g_hash_table_lookup(sightings, name);
        /* An earlier release kept no places, but this looks like its class again. */
        if (sighting == NULL && !g_hash_table_contains(found, name) && 2 * found_again >= stored->len) {
            put(sightings, sighting = sighting_new(name));
            sighting->is_gone = true;
        }
        if (sighting == NULL || g_hash_table_contains(found, name) || !was_looked_for(sighting, roots))
            continue;
        sighting->is_gone = true;
        if (sighting->file != NULL && sighting->renamed_to == NULL)
            sighting->renamed_to = g_strdup(g_hash_table_lookup(by_file, sighting->file));
    }
}

static int by_submission(const void *left, const void *right)
{
    return strcmp((*(Sighting *const *)left)->submission, (*(Sighting *const *)right)->submission);
}

static bool save(const Course *course, GHashTable *found, GHashTable *earlier, GError **error)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new();
    GHashTable *tables[] = {found, earlier};
    for (size_t i = 0; i < G_N_ELEMENTS(tables); i++) {
        g_autoptr(GList) sightings = g_hash_table_get_values(tables[i]);
        for (const GList *each = sightings; each != NULL; each = each->next) {
            if (tables[i] == found || !g_hash_table_contains(found, ((Sighting *)each->data)->submission))
                g_ptr_array_add(records, each->data);
        }
    }
    g_ptr_array_sort(records, by_submission);
    g_autofree char *path = store_private_path(course->store, RECORD_NAME);
    g_autoptr(json_t) stored = records_to_json(records);
    return json_write_file(path, stored, error);
}

bool sightings_update(const Course *course, char **paths, const GPtrArray *submissions, GError **error)
{
    g_autoptr(GPtrArray) roots = texts_new();
    for (; *paths != NULL; paths++)
        g_ptr_array_add(roots, place_of(*paths));
    g_autoptr(GHashTable) found = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, record_free);
    FOR_EACH (const Submission, submission, submissions) {
        Sighting *sighting = sighting_of(submission, roots);
        add_settings(sighting->settings, course->rules->settings);
        put(found, sighting);
    }
    g_autoptr(GHashTable) earlier = sightings_load(course);
    g_autoptr(GPtrArray) stored = store_names(course->store);
    mark_gone(earlier, found, stored, roots);
    return save(course, found, earlier, error);
}
