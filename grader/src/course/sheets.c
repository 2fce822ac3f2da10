#include "course/internal.h"

static Sheet sheet_new(const char *headings)
{
    /* Without the byte-order mark, Excel misreads names that are not ASCII. */
    Sheet sheet = {.text = g_string_new("\uFEFF"), .delimiter = ','};
    g_auto(GStrv) names = g_strsplit(headings, ",", -1);
    for (char **name = names; *name != NULL; name++)
        sheet_add(&sheet, *name);
    return sheet;
}

static void add_field(Sheet *sheet, const json_t *object, const char *key)
{
    if (json_is_number(json_object_get(object, key)))
        sheet_add_number(sheet, json_get_number(object, key));
    else
        sheet_add_inert(sheet, json_get_text(object, key));
}

static char *sheet_finish(Sheet *sheet)
{
    sheet_end_row(sheet);
    return g_string_free(sheet->text, FALSE);
}

static char *grades_sheet(const json_t *document)
{
    const json_t *exercises = json_object_get(document, "exercises");
    Sheet sheet = sheet_new("id,name,status,score,max_score");
    for (size_t i = 0; i < json_array_size(exercises); i++)
        add_field(&sheet, json_array_get(exercises, i), "name");
    for (const char *const *name = (const char *const[]){"adjustments", "pending", "days_late", "submission", NULL};
         *name != NULL; name++)
        sheet_add(&sheet, *name);
    size_t index;
    const json_t *student;
    json_array_foreach (json_object_get(document, "students"), index, student) {
        const json_t *summary = json_object_get(student, "summary");
        const json_t *scored = json_text_is(summary, "status", "graded") ? summary : NULL;
        sheet_end_row(&sheet);
        add_field(&sheet, student, "id");
        add_field(&sheet, student, "name");
        add_field(&sheet, student, "status");
        add_field(&sheet, scored, "score");
        add_field(&sheet, scored != NULL ? scored : document, "max_score");
        for (size_t i = 0; i < json_array_size(exercises); i++) {
            const char *name = json_get_text(json_array_get(exercises, i), "name");
            add_field(&sheet, json_find(json_object_get(scored, "exercises"), "name", name), "score");
        }
        const json_t *adjustments = json_object_get(scored, "adjustments");
        double adjusted = 0;
        for (size_t i = 0; i < json_array_size(adjustments); i++)
            adjusted += json_get_number(json_array_get(adjustments, i), "points");
        const double numbers[] = {adjusted, json_get_number(scored, "pending_score"),
                                  json_get_number(scored, "days_late")};
        for (size_t i = 0; i < G_N_ELEMENTS(numbers); i++) {
            if (scored != NULL)
                sheet_add_number(&sheet, numbers[i]);
            else
                sheet_add(&sheet, "");
        }
        add_field(&sheet, summary, "submission");
    }
    return sheet_finish(&sheet);
}

/* What waits for a person: item -> its maximum. An exercise that waits whole is one item. */
static json_t *pending_items(const json_t *summary)
{
    json_t *items = json_object();
    size_t index;
    const json_t *exercise;
    json_array_foreach (json_object_get(summary, "exercises"), index, exercise) {
        g_autofree char *prefix = g_strconcat(json_get_text(exercise, "name"), "/", NULL);
        g_autoptr(json_t) checks = json_object();
        double waiting = 0;
        const char *item;
        json_t *outcome;
        json_object_foreach (json_object_get(summary, "unpassed"), item, outcome) {
            if (g_str_has_prefix(item, prefix) && json_text_is(outcome, "status", "pending")) {
                json_object_set(checks, item, json_object_get(outcome, "lost"));
                waiting += json_get_number(outcome, "lost");
            }
        }
        if (json_object_size(checks) > 1 && waiting > json_get_number(exercise, "max_score") - 0.01)
            json_object_set(items, json_get_text(exercise, "name"), json_object_get(exercise, "max_score"));
        else
            json_object_update(items, checks);
    }
    return items;
}

static char *marks_form(const json_t *document)
{
    Sheet sheet = sheet_new("student,name,item,points,out of,reason");
    size_t index;
    json_t *summary;
    json_array_foreach (json_object_get(document, "summaries"), index, summary) {
        /* One member of a team is enough, if the submission counts for them. */
        const json_t *student = NULL;
        const json_t *members = json_object_get(summary, "members");
        for (size_t i = 0; student == NULL && i < json_array_size(members); i++) {
            if (!json_is_true(json_object_get(json_array_get(members, i), "is_claimed")) ||
                i + 1 == json_array_size(members))
                student = json_array_get(members, i);
        }
        g_autoptr(json_t) items = pending_items(summary);
        const char *item;
        json_t *maximum;
        json_object_foreach (items, item, maximum) {
            sheet_end_row(&sheet);
            add_field(&sheet, student, "id");
            add_field(&sheet, student, "name");
            sheet_add(&sheet, item);
            sheet_add(&sheet, "");
            sheet_add_number(&sheet, json_number_value(maximum));
            sheet_add(&sheet, "marked by the course staff");
        }
    }
    return sheet_finish(&sheet);
}

static char *ranking_sheet(const json_t *rankings)
{
    Sheet sheet = sheet_new("check,rank,top,value,unit,students,submission");
    for (size_t i = 0; i < json_array_size(rankings); i++) {
        const json_t *ranking = json_array_get(rankings, i);
        size_t index;
        const json_t *place;
        json_array_foreach (json_object_get(ranking, "places"), index, place) {
            sheet_end_row(&sheet);
            add_field(&sheet, ranking, "item");
            add_field(&sheet, place, "rank");
            sheet_add(&sheet, json_is_true(json_object_get(place, "is_top")) ? "yes" : "no");
            add_field(&sheet, place, "value");
            add_field(&sheet, place, "unit");
            add_field(&sheet, json_object_get(place, "summary"), "who");
            add_field(&sheet, json_object_get(place, "summary"), "submission");
        }
    }
    return sheet_finish(&sheet);
}

bool class_write_sheets(const Course *course, const json_t *document, GError **error)
{
    const json_t *rankings = json_object_get(document, "rankings");
    g_autofree char *grades = grades_sheet(document);
    g_autofree char *ranking = rankings != NULL ? ranking_sheet(rankings) : NULL;
    if (!publish_file(course, "grades.csv", grades, error) || !publish_file(course, "ranking.csv", ranking, error))
        return false;
    /* Somebody may have filled the form in while this run was grading. */
    g_autofree char *path = g_build_filename(store_folder(course->store), MARKS_FORM, NULL);
    g_autoptr(SavedFile) saved = saved_file_read(path, NULL, NULL);
    g_autoptr(json_t) marks = json_array();
    bool is_blank = saved != NULL
                        ? marks_add_file(marks, saved, course->assignment, course->settings, course->roster, NULL) &&
                              json_array_size(marks) == 0
                        : !g_file_test(path, G_FILE_TEST_EXISTS);
    g_autofree char *form = is_blank && !course->form_has_marks ? marks_form(document) : NULL;
    return form == NULL || publish_file(course, MARKS_FORM, form, error);
}
