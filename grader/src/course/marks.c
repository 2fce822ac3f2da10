#include "course/marks.h"

#include "score/score.h"

#include <math.h>

typedef struct {
    int student;
    int item;
    int points;
    int reason;
} Columns;

typedef struct {
    const Assignment *assignment;
    const Settings *settings;
    const Roster *roster;
    const Table *table;
    Columns columns;
    GHashTable *lines; /* what a mark is about -> its line */
} Reader;

static Columns columns_of(const Row *header)
{
    return (Columns){row_find(header, "student studentid id username login email submission"),
                     row_find(header, "item exercise check"), row_find(header, "points mark marks score"),
                     row_find(header, "reason comment note")};
}

static guint header_score(const Row *header)
{
    Columns columns = columns_of(header);
    return columns.student >= 0 && columns.item >= 0 && columns.points >= 0 && columns.reason >= 0;
}

static char *item_named(const Assignment *assignment, const char *typed)
{
    static const char *const special[] = {"total", "adjustment", ITEM_DAYS_LATE};
    g_autofree char *squashed = typed_squash(typed);
    for (size_t i = 0; i < G_N_ELEMENTS(special); i++) {
        g_autofree char *name = typed_squash(special[i]);
        if (g_str_equal(squashed, name))
            return g_strdup(special[i]);
    }
    return item_spelling(assignment, typed);
}

/* A student may have several adjustments, but one mark for anything else. */
static char *subject_of(const json_t *mark)
{
    bool is_adjustment = json_text_is(mark, "item", "adjustment");
    return g_strjoin("\n", json_get_text(mark, "item"), is_adjustment ? json_get_text(mark, "reason") : "", NULL);
}

static bool check_points(const Reader *reader, const Row *row, const char *item, double points, GError **error)
{
    const char *typed = row_cell(row, reader->columns.points);
    if (g_str_equal(item, ITEM_DAYS_LATE))
        return (points >= 0 && points == floor(points)) ||
               table_fail(reader->table, row, error, "%s must be a whole number of days, not %s", item, typed);
    bool is_adjustment = g_str_equal(item, "adjustment");
    double maximum = score_maximum(reader->assignment, reader->settings->weights, is_adjustment ? "total" : item);
    if (points < 0 && !is_adjustment)
        return table_fail(reader->table, row, error, "%s is below 0; to take points off, use the item 'adjustment'",
                          typed);
    /* Maxima are shown to four decimals. */
    return fabs(points) <= maximum + 0.00005 ||
           table_fail(reader->table, row, error, "%s is above the maximum for %s, which is %g", typed, item, maximum);
}

static bool add_row(const Reader *reader, const Row *row, json_t *marks, GError **error)
{
    const Table *table = reader->table;
    const char *student = row_cell(row, reader->columns.student);
    const char *typed_item = row_cell(row, reader->columns.item);
    const char *typed_points = row_cell(row, reader->columns.points);
    const char *reason = row_cell(row, reader->columns.reason);
    g_autofree char *item = item_named(reader->assignment, typed_item);
    double points = 0;
    if (*typed_points == '\0')
        return true;
    if (*student == '\0')
        return table_fail(table, row, error, "this mark names no student");
    if (item == NULL)
        return table_fail(table, row, error,
                          "unknown item '%s'; use an exercise such as %s, EXERCISE/CHECK, total, adjustment or %s",
                          typed_item, reader->assignment->exercises[0].name, ITEM_DAYS_LATE);
    if (!typed_number(typed_points, &points))
        return table_fail(table, row, error, "the points '%s' are not a number", typed_points);
    if (!check_points(reader, row, item, points, error))
        return false;
    if (*reason == '\0')
        return table_fail(table, row, error, "this mark has no reason; the student will see it");

    g_autofree char *key = roster_key(reader->roster, student);
    g_autofree char *place = table_place(table, row);
    json_t *mark = json_pack("{sssssssossss}", "student", student, "key", key, "item", item, "points",
                             json_points(points), "reason", reason, "place", place);
    json_array_append_new(marks, mark);
    g_autofree char *subject = subject_of(mark);
    char *about = g_strjoin("\n", key, subject, NULL);
    guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(reader->lines, about));
    g_hash_table_insert(reader->lines, about, GUINT_TO_POINTER(row->line));
    return earlier == 0 ||
           table_fail(table, row, error, "%s has a mark for %s already, on line %u", student, item, earlier);
}

bool marks_add_file(json_t *marks, const SavedFile *file, const Assignment *assignment, const Settings *settings,
                    const Roster *roster, GError **error)
{
    g_autoptr(Table) table = table_parse(file, header_score, "the columns student, item, points and reason", error);
    if (table == NULL)
        return false;
    g_autoptr(GHashTable) lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = {assignment, settings, roster, table, columns_of(table->header), lines};
    for (guint i = 0; i < table->rows->len; i++) {
        if (!add_row(&reader, table->rows->pdata[i], marks, error))
            return false;
    }
    return true;
}

/* From a check to the total, so that the order of the rows does not matter. */
static int breadth_of(const json_t *mark)
{
    if (strchr(json_get_text(mark, "item"), '/') != NULL)
        return 0;
    return json_text_is(mark, "item", "total") ? 2 : 1;
}

json_t *marks_for(const json_t *marks, const json_t *keys, json_t *overruled)
{
    g_autoptr(json_t) by_subject = json_object();
    size_t index;
    json_t *mark;
    json_array_foreach (marks, index, mark) {
        if (json_object_get(keys, json_get_text(mark, "key")) == NULL)
            continue;
        g_autofree char *subject = subject_of(mark);
        json_t *earlier = json_object_get(by_subject, subject);
        if (earlier != NULL && json_get_number(earlier, "points") != json_get_number(mark, "points"))
            json_array_append_new(overruled, json_pack("[OO]", earlier, mark));
        json_object_set(by_subject, subject, mark);
    }
    json_t *chosen = json_array();
    for (int breadth = 0; breadth <= 2; breadth++) {
        const char *subject;
        json_object_foreach (by_subject, subject, mark) {
            if (breadth_of(mark) == breadth)
                json_array_append(chosen, mark);
        }
    }
    return chosen;
}
