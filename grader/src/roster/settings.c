#include "roster/settings.h"

#include "assignment/yaml_document.h"
#include "common/error.h"
#include "common/pattern.h"
#include "lms/moment.h"

enum {
    LONGEST_INDENT = 8,
    LEFT_QUOTE = 0x201C,
    RIGHT_QUOTE = 0x201D
};

static const Slot extension_slots[] = {
    SLOT(Extension, key, SLOT_TEXT),     SLOT(Extension, student, SLOT_TEXT),  SLOT(Extension, place, SLOT_TEXT),
    SLOT(Extension, days, SLOT_INTEGER), SLOT(Extension, until, SLOT_INTEGER),
};
static const RecordType extension_type = RECORD_TYPE(Extension, extension_slots, NULL);

static const Slot ignored_slots[] = {SLOT(Ignored, submission, SLOT_TEXT), SLOT(Ignored, place, SLOT_TEXT)};
static const RecordType ignored_type = RECORD_TYPE(Ignored, ignored_slots, NULL);

typedef struct {
    const Assignment *assignment;
    const SavedFile *file;
    yaml_document_t document;
    Settings *settings;
} Reader;

/* One "key: value". `text` is NULL if the value is a list or has keys of its own. */
typedef struct {
    char *key;
    char *text;
    char *place;
    yaml_node_t *value;
} Entry;

typedef bool (*EntryReader)(Reader *reader, const Entry *entry, GError **error);

static void entry_free(void *data)
{
    Entry *entry = data;
    g_free(entry->key);
    g_free(entry->text);
    g_free(entry->place);
    g_free(entry);
}

static char *node_text(const yaml_node_t *node)
{
    return node->type == YAML_SCALAR_NODE ? typed_trim((const char *)node->data.scalar.value) : NULL;
}

/* Programs that write YAML have several ways to say nothing. */
static bool is_blank(const Entry *entry)
{
    const yaml_node_t *value = entry->value;
    if (value->type == YAML_SEQUENCE_NODE)
        return value->data.sequence.items.start == value->data.sequence.items.top;
    if (entry->text == NULL || *entry->text == '\0')
        return entry->text != NULL;
    return value->data.scalar.style == YAML_PLAIN_SCALAR_STYLE &&
           (g_str_equal(entry->text, "~") || g_str_equal(entry->text, "null"));
}

static char *node_place(const Reader *reader, const yaml_node_t *node)
{
    g_autofree char *shown = g_filename_display_name(reader->file->path);
    return g_strdup_printf("%s:%zu", shown, node->start_mark.line + 1);
}

static GPtrArray *entries_of(Reader *reader, const yaml_node_t *node, GError **error)
{
    g_autofree char *place = node_place(reader, node);
    if (node->type != YAML_MAPPING_NODE) {
        fail_usage(error, "%s: expected lines of the form 'key: value', with a space after the colon", place);
        return NULL;
    }
    g_autoptr(GPtrArray) entries = g_ptr_array_new_with_free_func(entry_free);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (yaml_node_pair_t *pair = node->data.mapping.pairs.start; pair < node->data.mapping.pairs.top; pair++) {
        const yaml_node_t *key = yaml_document_get_node(&reader->document, pair->key);
        yaml_node_t *value = yaml_document_get_node(&reader->document, pair->value);
        Entry *entry = g_new(Entry, 1);
        *entry = (Entry){node_text(key), node_text(value), node_place(reader, key), value};
        g_ptr_array_add(entries, entry);
        if (entry->key == NULL)
            entry->key = g_strdup("");
        if (!g_hash_table_add(seen, g_utf8_casefold(entry->key, -1))) {
            fail_usage(error, "%s: '%s' is given twice", entry->place, entry->key);
            return NULL;
        }
        /* Between braces, {ex1: 7,5} is ex1: 7 and a key 5, and {ann:2} is a key alone. */
        if (node->data.mapping.style == YAML_FLOW_MAPPING_STYLE && g_strcmp0(entry->text, "") == 0 &&
            (typed_is_digits(entry->key) || strchr(entry->key, ':') != NULL)) {
            fail_usage(error, "%s: '%s' has no value; write 7.5 rather than 7,5, and a space after each colon",
                       entry->place, entry->key);
            return NULL;
        }
    }
    return g_steal_pointer(&entries);
}

static bool read_each(Reader *reader, const Entry *parent, EntryReader read, GError **error)
{
    g_autoptr(GPtrArray) entries = entries_of(reader, parent->value, error);
    for (guint i = 0; entries != NULL && i < entries->len; i++) {
        const Entry *entry = entries->pdata[i];
        if (!is_blank(entry) && !read(reader, entry, error))
            return false;
    }
    return entries != NULL;
}

static bool refuse(const Entry *entry, const char *wanted, GError **error)
{
    if (entry->text == NULL)
        return fail_usage(error, "%s: %s must be %s", entry->place, entry->key, wanted);
    return fail_usage(error, "%s: %s must be %s, not '%s'", entry->place, entry->key, wanted, entry->text);
}

static bool read_amount(const Entry *entry, double *amount, GError **error)
{
    return (entry->text != NULL && typed_number(entry->text, amount) && *amount >= 0) ||
           refuse(entry, "a number, 0 or more", error);
}

static bool read_count(const Entry *entry, uint32_t least, uint32_t *count, GError **error)
{
    /* 2.0 is two, but 2.000 may be two thousand. */
    g_autofree char *digits =
        entry->text != NULL ? pattern_capture("\\A\\+?(\\d+)([.,]00?)?\\z", entry->text, 1) : NULL;
    guint64 number = 0;
    if (digits == NULL || !g_ascii_string_to_unsigned(digits, 10, least, G_MAXINT32, &number, NULL))
        return refuse(entry, least == 0 ? "a whole number" : "a whole number above 0", error);
    *count = (uint32_t)number;
    return true;
}

static GDateTime *read_moment(const Reader *reader, const Entry *entry, GError **error)
{
    GDateTime *moment = moment_parse(entry->text != NULL ? entry->text : "", reader->settings->zone, MOMENT_END, error);
    if (moment == NULL)
        g_prefix_error(error, "%s: ", entry->place);
    return moment;
}

static bool read_seed(Reader *reader, const Entry *entry, GError **error)
{
    guint64 seed = 0;
    if (entry->text == NULL || !g_ascii_string_to_unsigned(entry->text, 10, 0, G_MAXUINT64, &seed, NULL))
        return refuse(entry, "a whole number", error);
    reader->settings->has_seed = true;
    reader->settings->seed = seed;
    return true;
}

static bool read_zone(Reader *reader, const Entry *entry, GError **error)
{
    g_clear_pointer(&reader->settings->zone, g_time_zone_unref);
    reader->settings->zone = entry->text != NULL ? moment_zone(entry->text) : NULL;
    return reader->settings->zone != NULL ||
           refuse(entry, "a zone such as Asia/Singapore, or an offset such as +08:00", error);
}

static bool read_deadline(Reader *reader, const Entry *entry, GError **error)
{
    Settings *settings = reader->settings;
    settings->deadline = read_moment(reader, entry, error);
    if (settings->deadline != NULL && settings->zone == NULL)
        settings->zone = g_time_zone_ref(g_date_time_get_timezone(settings->deadline));
    return settings->deadline != NULL;
}

static bool read_grace(Reader *reader, const Entry *entry, GError **error)
{
    return read_count(entry, 0, &reader->settings->grace_minutes, error);
}

static bool read_late_percent(Reader *reader, const Entry *entry, GError **error)
{
    double *percent = &reader->settings->policy.late_percent_per_day;
    g_autofree char *number = g_strchomp(g_strdelimit(g_strdup(entry->text != NULL ? entry->text : ""), "%", ' '));
    return (typed_number(number, percent) && *percent >= 0 && *percent <= 100) ||
           refuse(entry, "a number from 0 to 100", error);
}

static bool read_late_days(Reader *reader, const Entry *entry, GError **error)
{
    return read_count(entry, 0, &reader->settings->policy.late_days, error);
}

static bool read_packaging(Reader *reader, const Entry *entry, GError **error)
{
    return read_amount(entry, &reader->settings->policy.packaging_deduction, error);
}

static bool read_extension(Reader *reader, const Entry *entry, GError **error)
{
    Extension *extension = records_add(reader->settings->extensions, &extension_type);
    *extension = (Extension){.student = g_strdup(entry->key), .place = g_strdup(entry->place)};
    if (entry->text == NULL || pattern_occurs("(?i)\\A[-+]?[\\d.,]{1,6} *[a-z]*\\z", entry->text)) {
        if (entry->text == NULL || !pattern_occurs("(?i)\\A\\+?\\d{1,4}([.,]00?)? *(d|days?)?\\z", entry->text))
            return refuse(entry, "a whole number of days, or a new deadline such as 2024-03-11 23:59", error);
        extension->days = g_ascii_strtoll(entry->text, NULL, 10);
        return true;
    }
    if (reader->settings->deadline == NULL)
        return refuse(entry, "a whole number of days, since no deadline is set", error);
    g_autoptr(GDateTime) until = read_moment(reader, entry, error);
    if (until == NULL)
        return false;
    extension->until = g_date_time_to_unix(until);
    return g_date_time_compare(until, reader->settings->deadline) >= 0 ||
           refuse(entry, "a time after the deadline", error);
}

static bool read_weight(Reader *reader, const Entry *entry, GError **error)
{
    g_autofree char *item = item_spelling(reader->assignment, entry->key);
    if (item == NULL)
        return fail_usage(error, "%s: there is no exercise or check '%s'; `heapgrade settings %s` lists them",
                          entry->place, entry->key, reader->assignment->id);
    double points = 0;
    if (!read_amount(entry, &points, error))
        return false;
    g_ptr_array_remove(reader->settings->weights, records_find(reader->settings->weights, item));
    Weight *weight = records_add(reader->settings->weights, &weight_type);
    *weight = (Weight){g_steal_pointer(&item), points_rounded(points)};
    return true;
}

static uint32_t *limit_at(Limits *limits, size_t index)
{
    return G_STRUCT_MEMBER_P(limits, limit_fields[index].offset);
}

static bool read_limit(Reader *reader, const Entry *entry, GError **error)
{
    g_autoptr(GString) known = g_string_new(NULL);
    for (size_t i = 0; i < limit_field_count; i++) {
        if (typed_alike(entry->key, limit_fields[i].name))
            return read_count(entry, 1, limit_at(&reader->settings->limits, i), error);
        g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", limit_fields[i].name);
    }
    return fail_usage(error, "%s: unknown limit '%s'; use one of: %s", entry->place, entry->key, known->str);
}

/* A submission's name has no slash, so a path means its last part. */
static void add_ignored(const Settings *settings, const char *submission, const char *place)
{
    Ignored *ignored = records_add(settings->ignored, &ignored_type);
    *ignored = (Ignored){g_path_get_basename(submission), g_strdup(place)};
}

static bool read_ignored(Reader *reader, const Entry *entry, GError **error)
{
    if (entry->text != NULL) {
        add_ignored(reader->settings, entry->text, entry->place);
        return true;
    }
    if (entry->value->type != YAML_SEQUENCE_NODE)
        return refuse(entry, "a list of submissions", error);
    for (const yaml_node_item_t *item = entry->value->data.sequence.items.start;
         item < entry->value->data.sequence.items.top; item++) {
        const yaml_node_t *node = yaml_document_get_node(&reader->document, *item);
        g_autofree char *name = node_text(node);
        g_autofree char *place = node_place(reader, node);
        if (name == NULL)
            return refuse(entry, "a list of submissions", error);
        add_ignored(reader->settings, name, place);
    }
    return true;
}

static bool read_similarity(Reader *reader, const Entry *entry, GError **error)
{
    const char *text = entry->text != NULL ? entry->text : "";
    reader->settings->similarity = g_regex_match_simple("^(true|yes|on)$", text, G_REGEX_CASELESS, 0);
    return reader->settings->similarity || g_regex_match_simple("^(false|no|off)$", text, G_REGEX_CASELESS, 0) ||
           refuse(entry, "yes or no", error);
}

/* A path may be written for Windows or for a shell. A relative one starts beside the settings. */
static char *path_meant(const Reader *reader, const char *typed)
{
    g_autofree char *file = g_canonicalize_filename(reader->file->path, NULL);
    g_autofree char *folder = g_path_get_dirname(file);
    g_autofree char *literal = g_canonicalize_filename(typed, folder);
    if (g_file_test(literal, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&literal);
    g_autofree char *path = g_strdelimit(g_strdup(typed), "\\", '/');
    return g_str_has_prefix(path, "~/") ? g_canonicalize_filename(path + 2, g_get_home_dir())
                                        : g_canonicalize_filename(path, folder);
}

static bool read_starter(Reader *reader, const Entry *entry, GError **error)
{
    if (entry->text == NULL)
        return refuse(entry, "a folder", error);
    reader->settings->starter = path_meant(reader, entry->text);
    return g_file_test(reader->settings->starter, G_FILE_TEST_IS_DIR) ||
           fail_usage(error, "%s: %s must be a folder, and there is none at %s", entry->place, entry->key,
                      reader->settings->starter);
}

static bool read_word_size(Reader *reader, const Entry *entry, GError **error)
{
    reader->settings->word_size = g_strcmp0(entry->text, "32") == 0 ? 32 : g_strcmp0(entry->text, "64") == 0 ? 64 : 0;
    return reader->settings->word_size != 0 || refuse(entry, "32 or 64", error);
}

static bool read_code_page(Reader *reader, const Entry *entry, GError **error)
{
    g_autofree char *converted = entry->text ? g_convert("a", 1, "UTF-8", entry->text, NULL, NULL, NULL) : NULL;
    reader->settings->code_page = g_strdup(entry->text);
    return g_strcmp0(converted, "a") == 0 || refuse(entry, "a code page such as windows-1255 or cp862", error);
}

/* Read in this order, whatever the file's: a time needs its zone, and an extension its deadline. */
static const struct {
    const char *name;
    EntryReader read;
    bool has_entries;
} keys[] = {
    {"seed", read_seed, false},
    {"time_zone", read_zone, false},
    {"deadline", read_deadline, false},
    {"grace_minutes", read_grace, false},
    {"late_percent_per_day", read_late_percent, false},
    {"late_days", read_late_days, false},
    {"extensions", read_extension, true},
    {"packaging_deduction", read_packaging, false},
    {"weights", read_weight, true},
    {"ignore", read_ignored, false},
    {"similarity", read_similarity, false},
    {"starter", read_starter, false},
    {"word_size", read_word_size, false},
    {"code_page", read_code_page, false},
    {"limits", read_limit, true},
};

static bool sort_entries(const GPtrArray *entries, const Entry **by_key, GError **error)
{
    for (guint i = 0; i < entries->len; i++) {
        const Entry *entry = entries->pdata[i];
        g_autoptr(GString) known = g_string_new(NULL);
        size_t key = 0;
        for (; key < G_N_ELEMENTS(keys) && !typed_alike(entry->key, keys[key].name); key++)
            g_string_append_printf(known, "%s%s", key > 0 ? ", " : "", keys[key].name);
        if (key == G_N_ELEMENTS(keys))
            return fail_usage(error, "%s: unknown key '%s'; use one of: %s", entry->place, entry->key, known->str);
        if (by_key[key] != NULL)
            return fail_usage(error, "%s: '%s' is given twice", entry->place, entry->key);
        by_key[key] = entry;
    }
    return true;
}

static bool read_document(Reader *reader, GError **error)
{
    const yaml_node_t *root = yaml_document_get_root_node(&reader->document);
    if (root == NULL)
        return true;
    g_autoptr(GPtrArray) entries = entries_of(reader, root, error);
    const Entry *by_key[G_N_ELEMENTS(keys)] = {0};
    if (entries == NULL || !sort_entries(entries, by_key, error))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const Entry *entry = by_key[i];
        if (entry == NULL || is_blank(entry))
            continue;
        if (!(keys[i].has_entries ? read_each(reader, entry, keys[i].read, error) : keys[i].read(reader, entry, error)))
            return false;
    }
    return true;
}

/* YAML forbids the tabs, and misreads the spaces and quotes, that editors and pasting bring. No setting needs
 * them. A tab is worth the spaces with which the file indents elsewhere. */
static SavedFile *plainer_copy(const SavedFile *file)
{
    g_autofree char *indent = pattern_capture("^( +)[^\\s#]", file->text, 1);
    const char *tab = indent != NULL && strlen(indent) <= LONGEST_INDENT ? indent : "    ";
    g_autoptr(GString) text = g_string_new(NULL);
    const char *line = file->text;
    for (const char *at = file->text; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        line = character == '\n' || character == '\r' ? at + 1 : line;
        if (character == '\t')
            g_string_append(text, tab);
        else if (g_unichar_type(character) == G_UNICODE_SPACE_SEPARATOR)
            g_string_append_c(text, ' ');
        else if (character == LEFT_QUOTE || character == RIGHT_QUOTE)
            g_string_append_c(text, '"');
        else if (at == line && strncmp(at, "---", 3) == 0 && at != file->text)
            g_string_append_c(text, '#');
        else
            g_string_append_unichar(text, character);
    }
    return saved_file_new(file->path, text->str);
}

static bool read_file(Reader *reader, GError **error)
{
    if (!yaml_check_size(reader->file, error))
        return false;
    g_autoptr(SavedFile) plainer = plainer_copy(reader->file);
    if (!yaml_parse_guarded(plainer, &reader->document, error))
        return false;
    bool is_read = read_document(reader, error);
    yaml_document_delete(&reader->document);
    return is_read;
}

Settings *settings_parse(const Assignment *assignment, const SavedFile *file, GError **error)
{
    g_autoptr(Settings) settings = g_new(Settings, 1);
    *settings = (Settings){.policy = assignment->policy,
                           .limits = default_limits,
                           .extensions = records_new(),
                           .weights = records_new(),
                           .ignored = records_new(),
                           .similarity = true};
    Reader reader = {.assignment = assignment, .file = file, .settings = settings};
    return file == NULL || read_file(&reader, error) ? g_steal_pointer(&settings) : NULL;
}

void settings_free(Settings *settings)
{
    if (settings == NULL)
        return;
    g_clear_pointer(&settings->zone, g_time_zone_unref);
    g_clear_pointer(&settings->deadline, g_date_time_unref);
    g_ptr_array_unref(settings->extensions);
    g_ptr_array_unref(settings->weights);
    g_ptr_array_unref(settings->ignored);
    g_free(settings->starter);
    g_free(settings->code_page);
    g_free(settings);
}

static bool are_same_but_for_case(const char *left, const char *right)
{
    return g_ascii_strcasecmp(left, right) == 0;
}

static char *find_item(const Assignment *assignment, char *const *parts, bool (*same)(const char *, const char *))
{
    FOR_EACH_EXERCISE (exercise, assignment) {
        if (parts[0] == NULL || !same(parts[0], exercise->name))
            continue;
        if (parts[1] == NULL)
            return g_strdup(exercise->name);
        FOR_EACH_CHECK (check, exercise) {
            if (same(parts[1], check->id))
                return g_strconcat(exercise->name, "/", check->id, NULL);
        }
    }
    return NULL;
}

/* The closer spelling comes first, since test-1-1 and test-11 are alike. */
char *item_spelling(const Assignment *assignment, const char *typed)
{
    g_auto(GStrv) parts = g_strsplit(typed, "/", 2);
    char *item = find_item(assignment, parts, are_same_but_for_case);
    return item != NULL ? item : find_item(assignment, parts, typed_alike);
}
