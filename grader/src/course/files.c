#include "course/files.h"

#include "course/course.h"
#include "util/error.h"

#define RECORD_NAME "course-files.json"

static const struct {
    const char *name;
    bool adds_up; /* a new file joins the earlier ones, rather than replacing them */
} kinds[FILES_KIND_COUNT] = {{"settings", false}, {"roster", true}, {"teams", false}, {"marks", true}};

static struct {
    GStrv paths[FILES_KIND_COUNT];
    GStrv forgotten;
    char *encoding;
} options;

GOptionGroup *course_options(void)
{
    static const GOptionEntry entries[] = {
        {"settings", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.paths[FILES_SETTINGS],
         "Seed, deadline, weights and limits; see heapgrade settings", "FILE"},
        {"roster", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.paths[FILES_ROSTER],
         "Who is in the class: a CSV, or the gradebook's export", "FILE"},
        {"teams", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.paths[FILES_TEAMS],
         "A CSV with the columns team and student", "FILE"},
        {"marks", 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &options.paths[FILES_MARKS],
         "A CSV with the columns student, item, points and reason", "FILE"},
        {"forget", 0, 0, G_OPTION_ARG_STRING_ARRAY, &options.forgotten,
         "Stop using the settings, roster, teams or marks of earlier runs", "KIND"},
        {"encoding", 0, 0, G_OPTION_ARG_STRING, &options.encoding,
         "The code page of such files that are not Unicode (default: windows-1252)", "NAME"},
        {0},
    };
    GOptionGroup *group = g_option_group_new(
        "course", "Course files (the results folder remembers them):", "Show the options for course files", NULL, NULL);
    g_option_group_add_entries(group, entries);
    return group;
}

/* A file in the results folder is remembered relative to it, so that the folder can move. */
static char *lasting_path(const Store *store, const char *path)
{
    g_autofree char *folder = g_canonicalize_filename(store_folder(store), NULL);
    g_autofree char *whole = g_canonicalize_filename(path, NULL);
    size_t length = strlen(folder);
    return g_strdup(g_str_has_prefix(whole, folder) && whole[length] == '/' ? whole + length + 1 : whole);
}

static void add_given(json_t *entries, const Store *store, const char *path, FileKind kind)
{
    g_autofree char *lasting = lasting_path(store, path);
    g_autofree char *escaped = g_uri_escape_string(lasting, "/ ", TRUE);
    for (size_t i = json_array_size(entries); i-- > 0;) {
        if (!kinds[kind].adds_up || json_text_is(json_array_get(entries, i), "path", escaped))
            json_array_remove(entries, i);
    }
    json_t *entry = json_pack("{ss}", "path", escaped);
    json_set_text(entry, "encoding", options.encoding);
    json_array_append_new(entries, entry);
}

static SavedFile *read_entry(const Store *store, json_t *entry, FileKind kind, GError **error)
{
    g_autofree char *lasting = g_uri_unescape_string(json_get_text(entry, "path"), NULL);
    g_autofree char *path =
        g_path_is_absolute(lasting) ? g_strdup(lasting) : g_build_filename(store_folder(store), lasting, NULL);
    g_autofree char *shown = g_filename_display_name(path);
    const char *copy = json_get_text(entry, "text");
    if (copy != NULL && !g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        if (kind != FILES_ROSTER)
            g_printerr("note: %s is gone, so the copy from the last run is used; --forget %s drops it\n", shown,
                       kinds[kind].name);
        return saved_file_new(shown, copy);
    }
    if (json_object_get(entry, "encoding") == NULL)
        json_set_text(entry, "encoding", options.encoding);
    SavedFile *file = saved_file_read(path, json_get_text(entry, "encoding"), error);
    if (file == NULL)
        return NULL;
    if (file->encoding_is_guessed && g_strcmp0(copy, file->text) != 0)
        g_printerr("note: %s is not Unicode, and was read as windows-1252; --encoding names another code page\n",
                   shown);
    json_set_text(entry, "text", file->text);
    return file;
}

static bool forget(json_t *record, const char *name, GError **error)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++) {
        if (g_str_equal(name, kinds[kind].name)) {
            json_object_del(record, name);
            return true;
        }
    }
    return fail_usage(error, "--forget takes settings, roster, teams or marks, not '%s'", name);
}

static bool read_kind(CourseFiles *files, const Store *store, FileKind kind, const char *further, GError **error)
{
    if (json_object_get(files->record, kinds[kind].name) == NULL)
        json_object_set_new(files->record, kinds[kind].name, json_array());
    json_t *entries = json_object_get(files->record, kinds[kind].name);
    GStrv given = options.paths[kind];
    if (given != NULL && !kinds[kind].adds_up && g_strv_length(given) > 1)
        return fail_usage(error, "--%s takes one file", kinds[kind].name);
    for (; given != NULL && *given != NULL; given++)
        add_given(entries, store, *given, kind);
    if (further != NULL)
        add_given(entries, store, further, kind);
    for (size_t i = 0; i < json_array_size(entries); i++) {
        SavedFile *file = read_entry(store, json_array_get(entries, i), kind, error);
        if (file == NULL)
            return false;
        g_ptr_array_add(files->of[kind], file);
    }
    return true;
}

bool course_files_read(CourseFiles *files, const Store *store, const char *further_roster, GError **error)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++)
        files->of[kind] = g_ptr_array_new_with_free_func((GDestroyNotify)saved_file_free);
    g_autofree char *path = store_private_path(store, RECORD_NAME);
    files->earlier_record = g_file_test(path, G_FILE_TEST_EXISTS) ? json_read_file(path, error) : json_object();
    if (files->earlier_record == NULL)
        return false;
    files->record = json_deep_copy(files->earlier_record);
    for (GStrv name = options.forgotten; name != NULL && *name != NULL; name++) {
        if (!forget(files->record, *name, error))
            return false;
    }
    g_autofree char *form = g_build_filename(store_folder(store), MARKS_FORM, NULL);
    bool form_is_new = g_file_test(form, G_FILE_TEST_EXISTS) &&
                       json_find(json_object_get(files->record, "marks"), "path", MARKS_FORM) == NULL;
    const char *further[FILES_KIND_COUNT] = {
        [FILES_ROSTER] = further_roster, [FILES_MARKS] = form_is_new ? form : NULL};
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++) {
        if (!read_kind(files, store, kind, further[kind], error))
            return false;
    }
    return true;
}

bool course_files_remember(const CourseFiles *files, const Store *store, GError **error)
{
    g_autofree char *path = store_private_path(store, RECORD_NAME);
    return json_equal(files->record, files->earlier_record) || json_write_file(path, files->record, error);
}

void course_files_clear(CourseFiles *files)
{
    for (FileKind kind = 0; kind < FILES_KIND_COUNT; kind++)
        g_clear_pointer(&files->of[kind], g_ptr_array_unref);
    g_clear_pointer(&files->record, json_decref);
    g_clear_pointer(&files->earlier_record, json_decref);
}
