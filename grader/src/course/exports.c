#include "course/exports.h"

#include "course/internal.h"
#include "course/similarity.h"
#include "report/pages.h"
#include "util/error.h"
#include "util/files.h"
#include "util/text.h"

typedef struct {
    const Course *course;
    json_t *rows; /* by key */
    bool missing_get_zero;
} GradeLookup;

static char *comment_on(const json_t *summary)
{
    GString *comment = g_string_new(NULL);
    g_string_printf(comment, "%g of %g", json_get_number(summary, "score"), json_get_number(summary, "max_score"));
    const json_t *exercises = json_object_get(summary, "exercises");
    size_t index;
    const json_t *entry;
    json_array_foreach (json_array_size(exercises) > 1 ? exercises : NULL, index, entry)
        g_string_append_printf(comment, ". %s: %g of %g", json_get_text(entry, "name"), json_get_number(entry, "score"),
                               json_get_number(entry, "max_score"));
    json_array_foreach (json_object_get(summary, "adjustments"), index, entry)
        g_string_append_printf(comment, ". %s: %+g", json_get_text(entry, "reason"), json_get_number(entry, "points"));
    return g_string_free(comment, FALSE);
}

static bool grade_of(const Person *person, Grade *grade, void *data)
{
    const GradeLookup *lookup = data;
    const Student *student = roster_find_person(lookup->course->roster, person);
    g_autofree char *key = student != NULL ? id_key(student->id) : NULL;
    const json_t *row = key != NULL ? json_object_get(lookup->rows, key) : NULL;
    const json_t *summary = json_object_get(row, "summary");
    if (!json_text_is(summary, "status", "graded"))
        return row != NULL && summary == NULL && lookup->missing_get_zero;
    *grade = (Grade){json_get_number(summary, "score"), comment_on(summary)};
    return true;
}

/* A score from `grade --only` must not pass for the whole. */
static bool all_are_whole(const Course *course, GError **error)
{
    size_t index;
    const json_t *summary;
    json_array_foreach (json_object_get(course->class_document, "summaries"), index, summary) {
        if (json_text_is(summary, "status", "graded") &&
            json_array_size(json_object_get(summary, "exercises")) < course->assignment->exercises_count) {
            g_autofree char *name = text_printable(json_get_text(summary, "submission"));
            return fail_usage(error, "%s was graded with --only; grade it in full first", name);
        }
    }
    return true;
}

bool course_fill_gradebook(const Course *course, const GradebookChoices *choices, Gradebook *gradebook, GError **error)
{
    g_autoptr(json_t) rows = json_object();
    size_t index;
    json_t *row;
    json_array_foreach (json_object_get(course->class_document, "students"), index, row) {
        if (!json_text_is(row, "status", "unknown"))
            json_object_set(rows, json_get_text(row, "key"), row);
    }
    GradeLookup lookup = {course, rows, choices->missing_get_zero};
    GradebookRequest request = {choices->column, json_get_number(course->class_document, "max_score"), choices->mode,
                                grade_of, &lookup};
    const GPtrArray *rosters = course->files.of[FILES_ROSTER];
    return all_are_whole(course, error) && gradebook_fill(gradebook, rosters->pdata[rosters->len - 1], &request, error);
}

static char *file_name_from(const char *text, const char *unwanted)
{
    g_autofree char *shown = text_printable(text);
    g_autofree char *cut = g_utf8_substring(shown, 0, MIN(g_utf8_strlen(shown, -1), 50));
    char *name = g_strdelimit(g_strdelimit(g_strdup(cut), "/\\:*?\"<>|\n\t", '-'), unwanted, ' ');
    if (*name == '.' || *name == '~')
        *name = '-';
    return name;
}

/* Where one student's feedback goes in the archive: folders, or for Canvas a single file. */
static GPtrArray *feedback_places(const Course *course, const json_t *row)
{
    GPtrArray *places = g_ptr_array_new_with_free_func(g_free);
    const json_t *origin = json_object_get(json_object_get(row, "summary"), "origin");
    const json_t *members = json_object_get(json_object_get(row, "summary"), "members");
    const Student *student = roster_find_typed(course->roster, json_get_text(row, "id"));
    bool is_first = json_text_is(json_array_get(members, 0), "key", json_get_text(row, "key"));
    const json_t *users = is_first ? json_object_get(origin, "users") : NULL;
    const char *shown = json_get_text(row, json_object_get(row, "name") != NULL ? "name" : "id");
    g_autofree char *name = file_name_from(shown, "_");
    if (json_text_is(origin, "system", "moodle")) {
        bool is_listed = student != NULL && student->participants->len > 0;
        for (guint i = 0; i < (is_listed ? student->participants->len : json_array_size(users)); i++) {
            g_autofree char *participant = file_name_from(
                is_listed ? student->participants->pdata[i] : json_string_value(json_array_get(users, i)), "_");
            g_ptr_array_add(places, g_strdup_printf("%s_%s_assignsubmission_file", name, participant));
        }
    } else if (json_text_is(origin, "system", "canvas") && json_array_size(users) > 0) {
        g_autofree char *letters =
            typed_squash(json_get_text(origin, "name") != NULL ? json_get_text(origin, "name") : "anon");
        g_ptr_array_add(places,
                        g_strdup_printf("%s_%s_%.0f_" STUDENT_PAGE, letters,
                                        json_string_value(json_array_get(users, 0)), json_get_number(origin, "order")));
    }
    const char *login = student != NULL ? student->person.of[FIELD_LOGIN] : NULL;
    if (places->len == 0)
        g_ptr_array_add(places, file_name_from(login != NULL ? login : json_get_text(row, "id"), ""));
    return places;
}

static bool copy_feedback(const char *from, const char *to, GError **error)
{
    if (!g_str_has_suffix(to, "_" STUDENT_PAGE))
        return folder_copy(from, to, error);
    g_autofree char *path = g_build_filename(from, STUDENT_PAGE, NULL);
    g_autoptr(GBytes) page = file_read(path, error);
    return page != NULL && file_write(to, g_bytes_get_data(page, NULL), (gssize)g_bytes_get_size(page), error);
}

static bool lay_out_feedback(const Course *course, const char *folder, guint *count, GError **error)
{
    size_t index;
    const json_t *row;
    json_array_foreach (json_object_get(course->class_document, "students"), index, row) {
        const json_t *summary = json_object_get(row, "summary");
        if (!json_text_is(summary, "status", "graded") || json_object_get(summary, "submission") == NULL)
            continue;
        g_autofree char *from = store_feedback_folder(course->store, json_get_text(summary, "submission"));
        g_autoptr(GPtrArray) places = feedback_places(course, row);
        for (guint i = 0; i < places->len; i++) {
            g_autofree char *to = g_build_filename(folder, places->pdata[i], NULL);
            /* Shortened names may clash, and nobody may get another's report. */
            g_autofree char *free_place =
                g_file_test(to, G_FILE_TEST_EXISTS) ? g_strdup_printf("%s~%zu", to, index) : NULL;
            if (!copy_feedback(from, free_place != NULL ? free_place : to, error))
                return false;
        }
        ++*count;
    }
    return *count > 0 || fail_usage(error, "%s holds no graded submission", store_folder(course->store));
}

bool course_pack_feedback(const Course *course, const char *archive, guint *count, GError **error)
{
    g_autofree char *folder = store_private_path(course->store, "packing");
    tree_remove(folder);
    bool is_packed = lay_out_feedback(course, folder, count, error) && intake_pack(folder, archive, error);
    tree_remove(folder);
    return is_packed;
}

const json_t *course_similar_pairs(const Course *course)
{
    return json_object_get(course->class_document, "similar");
}

bool course_export_for_jplag(const Course *course, const char *folder, GError **error)
{
    return similarity_export(course->store, course->assignment, json_object_get(course->class_document, "summaries"),
                             folder, error);
}
