#include "pipeline/course_files.h"

#include "common/error.h"

#define RECORD_NAME "course-files.json"

static const struct {
    const char *name;
    bool adds_up;     /* a new file joins the earlier ones, rather than replacing them */
    const char *form; /* its file in the results folder, or NULL */
} kinds[FILES_KIND_COUNT] = {{"settings", false, NULL},
                             {"roster", true, NULL},
                             {"teams", false, NULL},
                             {"marks", true, MARKS_FORM},
                             {"identities", true, IDENTITIES_FORM}};

typedef struct {
    char *path; /* escaped as in a URL, so that any bytes fit into JSON */
    char *encoding;
    char *text; /* the copy */
} Entry;

struct Remembered {
    GPtrArray *of[FILES_KIND_COUNT]; /* Entry */
};

static const char *entry_problem(const void *entry)
{
    g_autofree char *path = g_uri_unescape_string(((const Entry *)entry)->path, NULL);
    return path != NULL ? NULL : "path: not a path";
}

static const Slot entry_slots[] = {
    SLOT(Entry, path, SLOT_TEXT, REQUIRED),
    SLOT(Entry, encoding, SLOT_TEXT),
    SLOT(Entry, text, SLOT_TEXT),
};
static const RecordType entry_type = RECORD_TYPE(Entry, entry_slots, entry_problem);

#define KIND_SLOT(name, kind, presence)                                                                                \
    {                                                                                                                  \
        name, offsetof(Remembered, of[kind]), SLOT_RECORDS, presence, .type = &entry_type                              \
    }
static const Slot remembered_slots[] = {
    KIND_SLOT("settings", FILES_SETTINGS, REQUIRED),     KIND_SLOT("roster", FILES_ROSTER, REQUIRED),
    KIND_SLOT("teams", FILES_TEAMS, REQUIRED),           KIND_SLOT("marks", FILES_MARKS, REQUIRED),
    KIND_SLOT("identities", FILES_IDENTITIES, WHEN_SET),
};
static const RecordType remembered_type = RECORD_TYPE(Remembered, remembered_slots, NULL);

void course_options_clear(CourseOptions *options)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++)
        g_strfreev(options->paths[kind]);
    g_strfreev(options->forgotten);
    g_free(options->encoding);
}

/* A file in the results folder is remembered relative to it, so that the folder can move. */
static char *entry_path(const Store *store, const char *path)
{
    g_autofree char *folder = g_canonicalize_filename(store_folder(store), NULL);
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    size_t length = strlen(folder);
    bool is_inside = g_str_has_prefix(whole, folder) && whole[length] == '/';
    return g_uri_escape_string(is_inside ? whole + length + 1 : whole, "/ ", TRUE);
}

static Entry *add_given(GPtrArray *entries, const Store *store, const char *path, FileKind kind)
{
    char *escaped = entry_path(store, path);
    if (kinds[kind].adds_up)
        g_ptr_array_remove(entries, records_find(entries, escaped));
    else
        g_ptr_array_set_size(entries, 0);
    Entry *entry = records_add(entries, &entry_type);
    entry->path = escaped;
    return entry;
}

/* An export that the folder knows already is no newer than before, so it must not undo a later roster's corrections. */
static Entry *add_further(GPtrArray *entries, const Store *store, const char *path, FileKind kind, const char *encoding)
{
    g_autofree char *escaped = entry_path(store, path);
    Entry *known = records_find(entries, escaped);
    g_autoptr(SavedFile) file =
        known != NULL ? saved_file_read(path, known->encoding != NULL ? known->encoding : encoding, NULL) : NULL;
    return file != NULL && g_strcmp0(file->text, known->text) == 0 ? known : add_given(entries, store, path, kind);
}

static SavedFile *read_entry(const Store *store, Entry *entry, FileKind kind, const char *encoding, GError **error)
{
    g_autofree char *lasting = g_uri_unescape_string(entry->path, NULL);
    g_autofree char *path =
        g_path_is_absolute(lasting) ? g_strdup(lasting) : g_build_filename(store_folder(store), lasting, NULL);
    g_autofree char *shown = g_filename_display_name(path);
    const char *copy = entry->text;
    if (copy != NULL && !g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        if (kind != FILES_ROSTER)
            g_printerr("note: %s is gone, so the copy from the last run is used; --forget %s drops it\n", shown,
                       kinds[kind].name);
        SavedFile *kept = saved_file_new(shown, copy);
        kept->was_accepted = true;
        return kept;
    }
    if (entry->encoding == NULL)
        entry->encoding = g_strdup(encoding);
    SavedFile *file = saved_file_read(path, entry->encoding, error);
    if (file == NULL)
        return NULL;
    file->was_accepted = g_strcmp0(copy, file->text) == 0;
    if (file->encoding_is_guessed && !file->was_accepted)
        g_printerr("note: %s is not Unicode, and was read as windows-1252; --encoding names another code page\n",
                   shown);
    g_free(entry->text);
    entry->text = g_strdup(file->text);
    return file;
}

static bool forget(CourseFiles *files, const char *name, GError **error)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++) {
        if (g_str_equal(name, kinds[kind].name)) {
            g_ptr_array_set_size(files->remembered->of[kind], 0);
            return true;
        }
    }
    if (!g_str_equal(name, "unfinished"))
        return fail_usage(error, "--forget takes settings, roster, teams, marks, identities or unfinished, not '%s'",
                          name);
    files->forgets_unfinished = true;
    return true;
}

static bool read_kind(CourseFiles *files, const Store *store, FileKind kind, const CourseOptions *options,
                      const char *further, GError **error)
{
    GPtrArray *entries = files->remembered->of[kind];
    GStrv given = options->paths[kind];
    if (given != NULL && !kinds[kind].adds_up && g_strv_length(given) > 1)
        return fail_usage(error, "--%s takes one file", kinds[kind].name);
    for (; given != NULL && *given != NULL; given++)
        add_given(entries, store, *given, kind);
    const Entry *added = further == NULL ? NULL
                         : given == NULL ? add_further(entries, store, further, kind, options->encoding)
                                         : add_given(entries, store, further, kind);
    FOR_EACH (Entry, entry, entries) {
        SavedFile *file = read_entry(store, entry, kind, options->encoding, error);
        if (file == NULL)
            return false;
        g_ptr_array_add(files->of[kind], file);
        if (entry == added && kind == FILES_ROSTER)
            files->further_roster = file;
    }
    return true;
}

/* The path of the kind's form, if that is there and the folder does not remember it yet; or NULL. */
static char *new_form(const CourseFiles *files, const Store *store, FileKind kind)
{
    const char *name = kinds[kind].form;
    if (name == NULL || records_find(files->remembered->of[kind], name) != NULL)
        return NULL;
    g_autofree char *path = g_build_filename(store_folder(store), name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS) ? g_steal_pointer(&path) : NULL;
}

bool course_files_read(CourseFiles *files, const Store *store, const CourseOptions *options, GError **error)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++)
        files->of[kind] = g_ptr_array_new_with_free_func((GDestroyNotify)saved_file_free);
    g_autofree char *path = store_private_path(store, RECORD_NAME);
    const char *recovery = "It lists the course's files. Remove it, and name them again with --settings, --roster, "
                           "--teams, --marks and --identities.";
    files->remembered = g_file_test(path, G_FILE_TEST_EXISTS)
                            ? store_read_record(path, &remembered_type, recovery, error)
                            : record_new(&remembered_type);
    if (files->remembered == NULL)
        return false;
    for (GStrv name = options->forgotten; name != NULL && *name != NULL; name++) {
        if (!forget(files, *name, error))
            return false;
    }
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++) {
        g_autofree char *form = new_form(files, store, kind);
        if (!read_kind(files, store, kind, options, kind == FILES_ROSTER ? options->further_roster : form, error))
            return false;
    }
    /* A new deadline or zone gives a roster's times a new meaning. */
    FOR_EACH (const SavedFile, settings, files->of[FILES_SETTINGS]) {
        FOR_EACH (SavedFile, roster, files->of[FILES_ROSTER])
            roster->was_accepted &= settings->was_accepted;
    }
    return true;
}

bool course_files_remember(const CourseFiles *files, const Store *store, GError **error)
{
    g_autofree char *path = store_private_path(store, RECORD_NAME);
    return store_write_record(path, files->remembered, error);
}

void course_files_clear(CourseFiles *files)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++)
        g_clear_pointer(&files->of[kind], g_ptr_array_unref);
    g_clear_pointer(&files->remembered, record_free);
}
