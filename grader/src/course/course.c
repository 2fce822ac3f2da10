#include "course/internal.h"
#include "report/pages.h"
#include "score/score.h"
#include "util/error.h"
#include "util/files.h"

static bool key_extensions(Course *course, GError **error)
{
    json_t *extensions = course->settings->extensions;
    size_t index;
    json_t *extension;
    json_array_foreach (extensions, index, extension) {
        g_autofree char *key = roster_key(course->roster, json_get_text(extension, "student"));
        const json_t *earlier = json_find(extensions, "key", key);
        if (earlier != NULL)
            return fail_usage(error, "%s: %s has an extension already, at %s", json_get_text(extension, "place"),
                              json_get_text(extension, "student"), json_get_text(earlier, "place"));
        json_set_text(extension, "key", key);
    }
    return true;
}

static bool read_marks(Course *course, GError **error)
{
    g_autofree char *form_path = g_build_filename(store_folder(course->store), MARKS_FORM, NULL);
    g_autofree char *form = g_filename_display_name(form_path);
    const GPtrArray *files = course->files.of[FILES_MARKS];
    for (guint i = 0; i < files->len; i++) {
        const SavedFile *file = files->pdata[i];
        size_t before = json_array_size(course->marks);
        if (!marks_add_file(course->marks, file, course->assignment, course->settings, course->roster, error))
            return false;
        course->form_has_marks |= g_str_equal(file->path, form) && json_array_size(course->marks) > before;
    }
    return true;
}

Course *course_read(Store *store, const Assignment *assignment, const char *further_roster, GError **error)
{
    g_autoptr(Course) course = g_new(Course, 1);
    *course = (Course){.store = store, .assignment = assignment, .roster = roster_new(), .marks = json_array()};
    if (!course_files_read(&course->files, store, further_roster, error))
        return NULL;
    GPtrArray *const *files = course->files.of;
    course->settings =
        settings_parse(assignment, files[FILES_SETTINGS]->len > 0 ? files[FILES_SETTINGS]->pdata[0] : NULL, error);
    if (course->settings == NULL)
        return NULL;
    for (guint i = 0; i < files[FILES_ROSTER]->len; i++) {
        if (!roster_add_file(course->roster, files[FILES_ROSTER]->pdata[i], course->settings, error))
            return NULL;
    }
    if (files[FILES_TEAMS]->len > 0 && !roster_add_teams(course->roster, files[FILES_TEAMS]->pdata[0], error))
        return NULL;
    return key_extensions(course, error) && read_marks(course, error) ? g_steal_pointer(&course) : NULL;
}

Course *course_open(Store *store, const Assignment *assignment, GError **error)
{
    g_autoptr(Course) course = course_read(store, assignment, NULL, error);
    return course != NULL && course_files_remember(&course->files, store, error) ? g_steal_pointer(&course) : NULL;
}

void course_close(Course *course)
{
    if (course == NULL)
        return;
    course_files_clear(&course->files);
    settings_free(course->settings);
    roster_free(course->roster);
    json_decref(course->marks);
    json_decref(course->class_document);
    g_free(course);
}

const Limits *course_limits(const Course *course)
{
    return &course->settings->limits;
}

const uint64_t *course_seed(const Course *course)
{
    return course->settings->has_seed ? &course->settings->seed : NULL;
}

void add_notice(json_t *notices, const char *kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    json_array_append_new(notices, json_pack("{ssso}", "kind", kind, "message", json_text(message)));
}

/* So that a replay command names the file that the student has, not the download's name for it. */
static json_t *score_under_own_name(const Course *course, const json_t *findings, const ScoreTerms *terms)
{
    const json_t *files = json_object_get(json_object_get(findings, "origin"), "files");
    g_autoptr(json_t) renamed = json_copy((json_t *)findings);
    if (json_array_size(files) > 0)
        json_set_text(renamed, "submission",
                      json_array_size(files) == 1 ? json_string_value(json_array_get(files, 0)) : ".");
    json_t *result = score_result(course->assignment, renamed, terms);
    json_object_set(result, "submission", json_object_get(findings, "submission"));
    return result;
}

json_t *result_for(const Course *course, const json_t *findings, Standing *standing)
{
    g_autoptr(json_t) overruled = json_array();
    standing->marks = marks_for(course->marks, standing->keys, overruled);
    size_t index;
    json_t *entry;
    json_array_foreach (overruled, index, entry) {
        const json_t *earlier = json_array_get(entry, 0);
        const json_t *later = json_array_get(entry, 1);
        add_notice(standing->notices, "Marks", "%s: %g for %s replaces the %g at %s", json_get_text(later, "place"),
                   json_get_number(later, "points"), json_get_text(later, "item"), json_get_number(earlier, "points"),
                   json_get_text(earlier, "place"));
    }
    settle_lateness(course, standing, json_get_text(findings, "submission"), json_object_get(findings, "origin"));

    g_autoptr(json_t) marks = json_array();
    json_array_foreach (standing->marks, index, entry) {
        if (!json_text_is(entry, "item", ITEM_DAYS_LATE))
            json_array_append(marks, entry);
    }
    ScoreTerms terms = {course->settings->weights, marks, standing->days_late, course->settings->policy};
    json_t *result = score_under_own_name(course, findings, &terms);
    json_array_foreach (standing->members, index, entry) {
        if (!json_is_true(json_object_get(entry, "is_unknown")))
            json_append_to(result, "students", json_text(json_get_text(entry, "id")));
    }
    if (standing->days_late > 0)
        json_object_set_new(result, "days_late", json_integer(standing->days_late));
    return result;
}

json_t *course_result(const Course *course, const json_t *findings)
{
    g_auto(Standing) standing;
    standing_init(&standing, course, json_get_text(findings, "submission"), json_object_get(findings, "origin"));
    return result_for(course, findings, &standing);
}

bool course_save(Course *course, G_GNUC_UNUSED const json_t *findings, const json_t *result, GError **error)
{
    const char *name = json_get_text(result, "submission");
    g_autofree char *page = student_page(result, error);
    if (page == NULL)
        return false;
    g_autofree char *folder = store_feedback_folder(course->store, name);
    g_autofree char *path = g_build_filename(folder, STUDENT_PAGE, NULL);
    g_autofree char *saved_page = NULL;
    /* The page is written last, so with it in place the rest is too. */
    if (g_file_get_contents(path, &saved_page, NULL, NULL) && g_str_equal(saved_page, page)) {
        g_autoptr(json_t) saved = store_load_result(course->store, name);
        if (json_equal(saved, result))
            return true;
    }
    return store_save_result(course->store, result, error) && file_write(path, page, -1, error);
}

char *course_page_path(const Course *course)
{
    return g_build_filename(store_folder(course->store), CLASS_PAGE, NULL);
}
