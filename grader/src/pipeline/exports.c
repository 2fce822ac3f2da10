#include "pipeline/exports.h"

#include "common/error.h"
#include "common/files.h"
#include "common/text.h"
#include "intake/intake.h"
#include "output/feedback_folder.h"
#include "output/pages.h"
#include "pipeline/rescore.h"

#include <stdio.h>
#include <sys/stat.h>

typedef struct {
    const Roster *roster;
    GHashTable *rows; /* key -> StudentRow */
    bool missing_get_zero;
} GradeLookup;

static char *comment_on(const Summary *summary)
{
    GString *comment = g_string_new(NULL);
    g_string_printf(comment, "%g of %g", summary->score, summary->max_score);
    FOR_EACH (const ExerciseScore, exercise, summary->exercises) {
        if (summary->exercises->len > 1)
            g_string_append_printf(comment, ". %s: %g of %g", exercise->name, exercise->score, exercise->max_score);
    }
    FOR_EACH (const Adjustment, adjustment, summary->adjustments)
        g_string_append_printf(comment, ". %s: %+g", adjustment->reason, adjustment->points);
    return g_string_free(comment, FALSE);
}

static bool grade_of(const Person *person, Grade *grade, void *data)
{
    const GradeLookup *lookup = data;
    const Student *student = roster_find_person(lookup->roster, person);
    g_autofree char *key = student != NULL ? id_key(student->id) : NULL;
    const StudentRow *row = key != NULL ? g_hash_table_lookup(lookup->rows, key) : NULL;
    if (row == NULL || !summary_has_score(row->summary))
        return row != NULL && row->status == ROW_MISSING && lookup->missing_get_zero;
    *grade = (Grade){row->summary->score, comment_on(row->summary)};
    return true;
}

static bool are_different_files(const char *export, const char *out, GError **error)
{
    struct stat first;
    struct stat second;
    return stat(export, &first) != 0 || stat(out, &second) != 0 || first.st_ino != second.st_ino ||
           first.st_dev != second.st_dev || fail_usage(error, "%s would be overwritten; name another --out", export);
}

static bool write_gradebook(const GradedClass *graded, void *data, GError **error)
{
    const GradebookChoices *choices = data;
    g_autoptr(GHashTable) rows = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (StudentRow, row, graded->results->students) {
        if (row->status != ROW_UNKNOWN)
            g_hash_table_insert(rows, row->key, row);
    }
    GradeLookup lookup = {graded->course->rules->roster, rows, choices->missing_get_zero};
    GradebookRequest request = {choices->column, graded->results->max_score, choices->mode, grade_of, &lookup};
    const GPtrArray *rosters = graded->course->files.of[FILES_ROSTER];
    g_auto(Gradebook) gradebook = {0};
    if (!graded_class_is_finished(graded, error) ||
        !gradebook_fill(&gradebook, rosters->pdata[rosters->len - 1], &request, error))
        return false;
    g_autofree char *usual = course_path(graded->course, gradebook.has_tabs ? "import.xls" : "import.csv");
    const char *out = choices->out != NULL ? choices->out : usual;
    gsize size = 0;
    const void *contents = g_bytes_get_data(gradebook.contents, &size);
    if (!are_different_files(choices->export, out, error) || !file_write(out, contents, (gssize)size, error))
        return false;
    if (gradebook.capped > 0)
        printf("Lowered to the maximum, above which %s ignores a grade: %u.\n", gradebook.system, gradebook.capped);
    printf("Column '%s': %u filled, %u left as exported.\nImport into %s: %s\n", gradebook.column, gradebook.filled,
           gradebook.unchanged, gradebook.system, out);
    return true;
}

bool export_gradebook(const char *folder, const CourseOptions *options, const GradebookChoices *choices, GError **error)
{
    CourseOptions with_export = *options;
    with_export.further_roster = choices->export;
    return rescore_folder(folder, &with_export, write_gradebook, (void *)choices, error);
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
static GPtrArray *feedback_places(const Roster *roster, const StudentRow *row)
{
    GPtrArray *places = texts_new();
    const Origin *origin = row->summary->origin;
    const Student *student = roster_find_typed(roster, row->id);
    bool is_first = g_str_equal(((TeamMember *)row->summary->members->pdata[0])->key, row->key);
    const GPtrArray *users = is_first && origin != NULL ? origin->users : NULL;
    g_autofree char *name = file_name_from(row->name != NULL ? row->name : row->id, "_");
    if (origin_is(origin, "moodle")) {
        const GPtrArray *ids = student != NULL && student->participants->len > 0 ? student->participants : users;
        FOR_EACH (const char, id, ids) {
            g_autofree char *participant = file_name_from(id, "_");
            texts_add(places, "%s_%s_assignsubmission_file", name, participant);
        }
    } else if (list_length(users) > 0 && origin_is(origin, "canvas")) {
        g_autofree char *letters = typed_squash(origin->name != NULL ? origin->name : "anon");
        texts_add(places, "%s_%s_%" G_GINT64_FORMAT "_" STUDENT_PAGE, letters, origin_first_user(origin),
                  origin->order);
    }
    const char *login = student != NULL ? student->person.of[FIELD_LOGIN] : NULL;
    if (places->len == 0)
        g_ptr_array_add(places, file_name_from(login != NULL ? login : row->id, ""));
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

static bool lay_out_feedback(const GradedClass *graded, const char *folder, guint *count, GError **error)
{
    const Course *course = graded->course;
    for (size_t index = 0; index < graded->results->students->len; index++) {
        const StudentRow *row = graded->results->students->pdata[index];
        if (!summary_has_score(row->summary) || row->summary->submission == NULL)
            continue;
        /* The saved feedback may be older than today's marks. */
        g_autoptr(Result) result = course_stored_result(course, row->summary->submission, error);
        g_autofree char *from = g_strdup_printf("%s/made/%zu", folder, index);
        if (result == NULL || !feedback_write(result, from, error) || !feedback_write_page(result, from, error))
            return false;
        g_autoptr(GPtrArray) places = feedback_places(course->rules->roster, row);
        for (guint i = 0; i < places->len; i++) {
            g_autofree char *to = g_build_filename(folder, "named", places->pdata[i], NULL);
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

static bool pack_feedback(const GradedClass *graded, void *archive, GError **error)
{
    g_autofree char *folder = store_private_path(graded->course->store, "packing");
    g_autofree char *named = g_build_filename(folder, "named", NULL);
    guint count = 0;
    tree_remove(folder);
    bool is_packed = graded_class_is_finished(graded, error) && lay_out_feedback(graded, folder, &count, error) &&
                     intake_pack(named, archive, error);
    tree_remove(folder);
    if (is_packed)
        printf("Feedback for %u student%s: %s\n", count, count == 1 ? "" : "s", (char *)archive);
    return is_packed;
}

bool export_feedback(const char *folder, const CourseOptions *options, const char *archive, GError **error)
{
    return rescore_folder(folder, options, pack_feedback, (void *)archive, error);
}
