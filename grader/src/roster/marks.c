#include "roster/marks.h"

#include "results/summary.h"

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

#define STUDENT_HEADINGS "student studentid id username login email submission"
#define ITEM_HEADINGS "item exercise check"
#define POINTS_HEADINGS "points mark marks score"
#define REASON_HEADINGS "reason comment note"

static Columns columns_of(const Row *header)
{
    return (Columns){row_find(header, STUDENT_HEADINGS), row_find(header, ITEM_HEADINGS),
                     row_find(header, POINTS_HEADINGS), row_find(header, REASON_HEADINGS)};
}

/* Every known heading counts, so that the table can tell when one of them is doubled. */
static guint header_score(const Row *header)
{
    Columns columns = columns_of(header);
    if (columns.student < 0 || columns.item < 0 || columns.points < 0 || columns.reason < 0)
        return 0;
    g_auto(GStrv) headings =
        g_strsplit(STUDENT_HEADINGS " " ITEM_HEADINGS " " POINTS_HEADINGS " " REASON_HEADINGS, " ", -1);
    guint known = 0;
    for (char **heading = headings; *heading != NULL; heading++)
        known += row_find(header, *heading) >= 0;
    return known;
}

static char *item_named(const Assignment *assignment, const char *typed)
{
    static const char *const special[] = {ITEM_TOTAL, ITEM_ADJUSTMENT, ITEM_DAYS_LATE};
    for (size_t i = 0; i < G_N_ELEMENTS(special); i++) {
        if (typed_alike(typed, special[i]))
            return g_strdup(special[i]);
    }
    return item_spelling(assignment, typed);
}

/* A student may have several adjustments, but one mark for anything else. */
static char *subject_of(const Mark *mark)
{
    return g_strjoin("\n", mark->item, g_str_equal(mark->item, ITEM_ADJUSTMENT) ? mark->reason : "", NULL);
}

static bool check_points(const Reader *reader, const Row *row, const char *item, double points, GError **error)
{
    const char *typed = row_cell(row, reader->columns.points);
    if (g_str_equal(item, ITEM_DAYS_LATE))
        return (points >= 0 && points == floor(points)) ||
               table_fail(reader->table, row, error, "%s must be a whole number of days, not %s", item, typed);
    bool is_adjustment = g_str_equal(item, ITEM_ADJUSTMENT);
    double maximum = score_maximum(reader->assignment, reader->settings->weights, is_adjustment ? ITEM_TOTAL : item);
    if (points < 0 && !is_adjustment)
        return table_fail(reader->table, row, error, "%s is below 0; to take points off, use the item 'adjustment'",
                          typed);
    /* Maxima are shown to four decimals. */
    return fabs(points) <= maximum + 0.00005 ||
           table_fail(reader->table, row, error, "%s is above the maximum for %s, which is %g", typed, item, maximum);
}

/* Was 7,5 typed without quotes, so that the 5 stands in the next column? That puts a number where words belong,
 * or makes the row too long. */
static bool has_split_number(const Reader *reader, const Row *row)
{
    const Row *header = reader->table->header;
    int next = reader->columns.points + 1;
    const char *points = row_cell(row, reader->columns.points);
    if (reader->table->delimiter != ',' || strpbrk(points, ".,") != NULL || !typed_is_digits(row_cell(row, next)))
        return false;
    if (reader->columns.reason >= next && *row_cell(header, next) != '\0')
        return typed_is_digits(row_cell(row, reader->columns.reason));
    return row->cells->len > header->cells->len ||
           g_regex_match_simple("^((comment|note|remark)s?)?$", row_cell(header, next), G_REGEX_CASELESS, 0);
}

/* A row without points is a blank in a form, unless the points went into another cell. */
static bool check_blank(const Reader *reader, const Row *row, const char *item, GError **error)
{
    const char *reason = row_cell(row, reader->columns.reason);
    double number = 0;
    if (typed_number(reason, &number))
        return table_fail(reader->table, row, error, "this row has no points, and the number %s as its reason", reason);
    bool is_cut_short = (int)row->cells->len <= reader->columns.points;
    const char *typed_item = row_cell(row, reader->columns.item);
    return !is_cut_short || item != NULL || *typed_item == '\0' ||
           table_fail(reader->table, row, error, "this row ends before its points, and '%s' is no item", typed_item);
}

static bool is_mark(const Reader *reader, const char *typed_item, const char *typed_points)
{
    g_autofree char *item = item_named(reader->assignment, typed_item);
    g_autofree char *trimmed = typed_trim(typed_points);
    double points = 0;
    return item != NULL && typed_number(trimmed, &points);
}

/* However a swallowed row is spaced, it must neither be lost nor be shown to this row's student. */
static bool has_swallowed_mark(const Reader *reader, const Row *row)
{
    const Columns *columns = &reader->columns;
    FOR_EACH (const char, cell, row->saved) {
        for (const char *line = cell + line_length(cell); *line != '\0'; line += line_length(line)) {
            g_autofree char *text = g_strndup(line, line_length(line));
            g_auto(GStrv) cells = g_strsplit(text, (const char[]){reader->table->delimiter, '\0'}, -1);
            if ((int)g_strv_length(cells) > MAX(columns->item, columns->points) &&
                is_mark(reader, cells[columns->item], cells[columns->points]))
                return true;
        }
    }
    return false;
}

/* Sorting a sheet can move its header down among the marks. */
static bool check_above_header(const Reader *reader, GError **error)
{
    FOR_EACH (const Row, row, reader->table->above) {
        if (is_mark(reader, row_cell(row, reader->columns.item), row_cell(row, reader->columns.points)))
            return table_fail(reader->table, row, error, "this mark is above the header; move line %u to the top",
                              reader->table->header->line);
    }
    return true;
}

static bool add_row(const Reader *reader, const Row *row, GPtrArray *marks, GError **error)
{
    const Table *table = reader->table;
    const char *student = row_cell(row, reader->columns.student);
    const char *typed_item = row_cell(row, reader->columns.item);
    const char *typed_points = row_cell(row, reader->columns.points);
    const char *reason = row_cell(row, reader->columns.reason);
    g_autofree char *item = item_named(reader->assignment, typed_item);
    double points = 0;
    if (has_swallowed_mark(reader, row))
        return table_fail(table, row, error, "a quotation mark opens in this row and runs over another mark");
    if (*typed_points == '\0')
        return check_blank(reader, row, item, error);
    if (*student == '\0' || *typed_item == '\0')
        return table_fail(table, row, error, "this mark names no %s", *student == '\0' ? "student" : "item");
    if (item == NULL)
        return table_fail(table, row, error,
                          "unknown item '%s'; use an exercise such as %s, EXERCISE/CHECK, total, adjustment or %s",
                          typed_item, reader->assignment->exercises[0].name, ITEM_DAYS_LATE);
    if (!typed_number(typed_points, &points))
        return table_fail(table, row, error, "the points '%s' are not a number", typed_points);
    if (has_split_number(reader, row)) {
        const char *fraction = row_cell(row, reader->columns.points + 1);
        return table_fail(
            table, row, error,
            "the comma in %s,%s parts two cells; write %s.%s for one number, and give the reason in words",
            typed_points, fraction, typed_points, fraction);
    }
    if (!check_points(reader, row, item, points, error))
        return false;
    if (*reason == '\0')
        return table_fail(table, row, error, "this mark has no reason; the student will see it");

    Mark *mark = records_add(marks, &mark_type);
    *mark = (Mark){g_strdup(item),
                   points_rounded(points),
                   g_strdup(reason),
                   g_strdup(student),
                   roster_key(reader->roster, student),
                   table_place(table, row)};
    g_autofree char *subject = subject_of(mark);
    char *about = g_strjoin("\n", mark->key, subject, NULL);
    guint earlier = GPOINTER_TO_UINT(g_hash_table_lookup(reader->lines, about));
    g_hash_table_insert(reader->lines, about, GUINT_TO_POINTER(row->line));
    return earlier == 0 ||
           table_fail(table, row, error, "%s has a mark for %s already, on line %u", student, item, earlier);
}

bool marks_add_file(GPtrArray *marks, const SavedFile *file, const Assignment *assignment, const Settings *settings,
                    const Roster *roster, GError **error)
{
    g_autoptr(Table) table = table_parse(file, header_score, "the columns student, item, points and reason", error);
    if (table == NULL)
        return false;
    g_autoptr(GHashTable) lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = {assignment, settings, roster, table, columns_of(table->header), lines};
    if (!check_above_header(&reader, error))
        return false;
    FOR_EACH (const Row, row, table->rows) {
        if (!add_row(&reader, row, marks, error))
            return false;
    }
    table_note_unread(table);
    return true;
}

/* From a check to the total, so that the order of the rows does not matter. */
static int breadth_of(const Mark *mark)
{
    return strchr(mark->item, '/') != NULL ? 0 : g_str_equal(mark->item, ITEM_TOTAL) ? 2 : 1;
}

static int narrowest_first(const void *left, const void *right)
{
    return breadth_of(*(Mark *const *)left) - breadth_of(*(Mark *const *)right);
}

static gboolean have_one_subject(const void *left, const void *right)
{
    g_autofree char *first = subject_of(left);
    g_autofree char *second = subject_of(right);
    return g_str_equal(first, second);
}

GPtrArray *marks_for(const GPtrArray *marks, GHashTable *keys, GPtrArray *notices)
{
    GPtrArray *chosen = records_new();
    FOR_EACH (const Mark, mark, marks) {
        guint index = 0;
        if (!g_hash_table_contains(keys, mark->key))
            continue;
        if (g_ptr_array_find_with_equal_func(chosen, mark, have_one_subject, &index)) {
            const Mark *earlier = chosen->pdata[index];
            if (earlier->points != mark->points)
                notices_add(notices, "Marks", "%s: %g for %s replaces the %g at %s", mark->place, mark->points,
                            mark->item, earlier->points, earlier->place);
            g_ptr_array_remove_index(chosen, index);
        }
        g_ptr_array_add(chosen, record_share(mark));
    }
    g_ptr_array_sort(chosen, narrowest_first);
    return chosen;
}
