#include "lms/gradebook.h"

#include <math.h>

/* Marks a comment as ours, so that a later export may replace it and never a teacher's. */
#define COMMENT_START "Autograder: "

typedef struct {
    const Table *table;
    GArray *columns; /* those that are written, in order */
    int grade;
    int comment;         /* or -1 */
    const char *maximum; /* as the export writes it; may be empty */
    char *maximum_store;
    bool keeps_within_maximum;
    Sheet sheet;
    const char *encoding;
} Layout;

typedef struct {
    const char *name;
    bool (*recognises)(const Row *header);
    bool (*lay_out)(Layout *layout, const char *wanted_column, GError **error);
} System;

static void keep_column(Layout *layout, int column)
{
    if (column >= 0)
        g_array_append_val(layout->columns, column);
}

static bool choose_column(Layout *layout, const char *pattern, const char *wanted, GError **error)
{
    const Row *header = layout->table->header;
    g_autofree char *part = g_utf8_casefold(wanted != NULL ? wanted : "", -1);
    g_autoptr(GString) known = g_string_new(NULL);
    guint matches = 0;
    for (int i = 0; i < (int)header->cells->len; i++) {
        g_autofree char *heading = g_utf8_casefold(row_cell(header, i), -1);
        if (!g_regex_match_simple(pattern, heading, 0, 0))
            continue;
        g_string_append_printf(known, "%s'%s'", known->len > 0 ? ", " : "", row_cell(header, i));
        if (strstr(heading, part) != NULL) {
            layout->grade = i;
            matches++;
        }
    }
    if (known->len == 0)
        return table_fail(layout->table, header, error, "no column for an assignment; create it, and export again");
    return matches == 1 || table_fail(layout->table, header, error,
                                      "choose one column with --column, by part of its heading: %s", known->str);
}

static bool lay_out_canvas(Layout *layout, const char *wanted_column, GError **error)
{
    /* Canvas insists on this order. */
    static const char *const identity[] = {"student",    "lastname",      "firstname",   "id",     "sisuserid",
                                           "sisloginid", "integrationid", "rootaccount", "section"};
    const Table *table = layout->table;
    if (!choose_column(layout, "\\(\\d+\\)$", wanted_column, error))
        return false;
    for (size_t i = 0; i < G_N_ELEMENTS(identity); i++)
        keep_column(layout, row_find(table->header, identity[i]));
    keep_column(layout, layout->grade);
    for (guint i = 0; i < table->rows->len; i++) {
        if (row_find(table->rows->pdata[i], "pointspossible") >= 0)
            layout->maximum = row_cell(table->rows->pdata[i], layout->grade);
    }
    layout->sheet.delimiter = table->delimiter == ';' ? ';' : ',';
    return true;
}

static bool is_moodle(const Row *header)
{
    return people_columns(header).of[FIELD_PARTICIPANT] >= 0 && row_find(header, "grade") >= 0;
}

static bool lay_out_moodle(Layout *layout, G_GNUC_UNUSED const char *wanted_column, GError **error)
{
    const Table *table = layout->table;
    if (row_find(table->header, "lastmodifiedgrade") < 0 || row_find(table->header, "scale") >= 0)
        return table_fail(table, table->header, error,
                          "a Moodle worksheet must be graded in points, and keep its column 'Last modified (grade)'");
    for (int i = 0; i < (int)table->header->cells->len; i++)
        keep_column(layout, *row_cell(table->header, i) != '\0' ? i : -1);
    layout->grade = row_find(table->header, "grade");
    layout->comment = row_find(table->header, "feedbackcomments");
    if (table->rows->len > 0)
        layout->maximum = row_cell(table->rows->pdata[0], row_find(table->header, "maximumgrade"));
    layout->keeps_within_maximum = true;
    return true;
}

static bool is_blackboard(const Row *header)
{
    return row_find(header, "username") >= 0;
}

static bool lay_out_blackboard(Layout *layout, const char *wanted_column, GError **error)
{
    const Table *table = layout->table;
    /* Blackboard works the totals out itself. */
    if (!choose_column(layout, "^(?!(weighted )?total \\[).*\\|\\s*\\d+$", wanted_column, error))
        return false;
    for (int i = 0; i < (int)table->header->cells->len; i++) {
        const char *heading = row_cell(table->header, i);
        keep_column(layout, i == layout->grade || (*heading != '\0' && strchr(heading, '|') == NULL) ? i : -1);
    }
    g_autoptr(GRegex) total = g_regex_new("\\[Total Pts: ([\\d.,]+)", G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (g_regex_match(total, row_cell(table->header, layout->grade), 0, &match))
        layout->maximum = layout->maximum_store = g_match_info_fetch(match, 1);
    layout->comment = row_find(table->header, "feedbacktolearner");
    layout->sheet.delimiter = table->delimiter == '\t' ? '\t' : ',';
    layout->sheet.quotes_all = true;
    g_string_append(layout->sheet.text, "\uFEFF");
    layout->encoding = table->file->was_utf16 ? "UTF-16LE" : "UTF-8";
    return true;
}

static const System systems[] = {
    {"Canvas", people_header_is_canvas, lay_out_canvas},
    {"Moodle", is_moodle, lay_out_moodle},
    {"Blackboard", is_blackboard, lay_out_blackboard},
};

/* The systems know their headings in one spelling only. */
static const char *spelling_of(const char *heading)
{
    static const char *const headings[] = {
        "Student",    "ID",    "SIS User ID",           "SIS Login ID",      "Section", "Points Possible",
        "Identifier", "Grade", "Last modified (grade)", "Feedback comments", "Username"};
    g_autofree char *typed = typed_squash(heading);
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++) {
        g_autofree char *known = typed_squash(headings[i]);
        if (g_str_equal(typed, known))
            return headings[i];
    }
    return heading;
}

static void write_row(Layout *layout, const Row *row, const char *points, const char *comment)
{
    for (guint i = 0; i < layout->columns->len; i++) {
        int column = g_array_index(layout->columns, int, i);
        const char *cell = row_cell(row, column);
        if (row == layout->table->header || (i == 0 && row_find(row, "pointspossible") == column))
            cell = spelling_of(cell);
        else if (column == layout->grade && points != NULL)
            cell = points;
        else if (column == layout->comment && comment != NULL)
            cell = comment;
        else if (column == layout->comment && (guint)column < row->saved->len)
            cell = row->saved->pdata[column];
        sheet_add(&layout->sheet, cell);
    }
    sheet_end_row(&layout->sheet);
}

static void fill_row(Gradebook *gradebook, Layout *layout, const Row *row, const Grade *grade, double factor,
                     double maximum)
{
    double points = round(grade->points * factor * 100) / 100;
    if (layout->keeps_within_maximum && maximum > 0 && points > maximum) {
        points = maximum;
        gradebook->capped++;
    }
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.10g", points);
    /* Where a spreadsheet changed the delimiter, the decimal comma is its own too, not the system's. */
    if (strchr(layout->maximum, ',') != NULL && layout->sheet.delimiter == layout->table->delimiter)
        g_strdelimit(text, ".", ',');
    const char *earlier = row_cell(row, layout->comment);
    bool may_comment = grade->comment != NULL && (*earlier == '\0' || strstr(earlier, COMMENT_START) == earlier);
    g_autofree char *comment = may_comment ? g_markup_printf_escaped(COMMENT_START "%s", grade->comment) : NULL;
    write_row(layout, row, text, comment);
    gradebook->filled++;
}

static bool fill_rows(Gradebook *gradebook, Layout *layout, const GradebookRequest *request, GError **error)
{
    const Table *table = layout->table;
    double maximum = 0;
    bool differs = typed_number(layout->maximum, &maximum) && fabs(maximum - request->max_score) > 0.005;
    if (differs && request->mode == POINTS_MUST_AGREE)
        return table_fail(table, table->header, error,
                          "'%s' is out of %g and the scores are out of %g; say --points scale or --points keep",
                          row_cell(table->header, layout->grade), maximum, request->max_score);
    bool scales = differs && request->mode == POINTS_SCALED && request->max_score > 0;
    PeopleColumns columns = people_columns(table->header);
    write_row(layout, table->header, NULL, NULL);
    for (guint i = 0; i < table->rows->len; i++) {
        const Row *row = table->rows->pdata[i];
        g_auto(Person) person = {0};
        Grade grade = {0};
        bool is_student = person_read(&columns, row, &person);
        bool is_excused = g_ascii_strcasecmp(row_cell(row, layout->grade), "EX") == 0;
        if (is_student && !is_excused && request->source(&person, &grade, request->data)) {
            fill_row(gradebook, layout, row, &grade, scales ? maximum / request->max_score : 1, maximum);
        } else {
            write_row(layout, row, NULL, NULL);
            gradebook->unchanged += is_student;
        }
        g_free(grade.comment);
    }
    gsize size = 0;
    char *encoded = g_convert(layout->sheet.text->str, -1, layout->encoding, "UTF-8", NULL, &size, error);
    gradebook->contents = g_bytes_new_take(encoded, size);
    gradebook->column = g_strdup(row_cell(table->header, layout->grade));
    gradebook->has_tabs = layout->sheet.delimiter == '\t';
    return encoded != NULL;
}

bool gradebook_fill(Gradebook *gradebook, const SavedFile *export, const GradebookRequest *request, GError **error)
{
    g_autoptr(Table) table = table_parse(export, people_header_score, "columns that name the students", error);
    if (table == NULL)
        return false;
    const System *system = systems;
    while (system < systems + G_N_ELEMENTS(systems) && !system->recognises(table->header))
        system++;
    if (system == systems + G_N_ELEMENTS(systems))
        return table_fail(table, table->header, error,
                          "this is not, in English, a Canvas gradebook (Student, ID, Section), a Moodle grading "
                          "worksheet (Identifier, Grade) or a Blackboard download (Username)");
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(int));
    g_autoptr(GString) text = g_string_new(NULL);
    Layout layout = {.table = table,
                     .columns = columns,
                     .comment = -1,
                     .maximum = "",
                     .sheet = {.text = text, .delimiter = ','},
                     .encoding = "UTF-8"};
    gradebook->system = system->name;
    bool is_filled = system->lay_out(&layout, request->column, error) && fill_rows(gradebook, &layout, request, error);
    g_free(layout.maximum_store);
    return is_filled;
}

void gradebook_clear(Gradebook *gradebook)
{
    g_clear_pointer(&gradebook->contents, g_bytes_unref);
    g_free(gradebook->column);
}
