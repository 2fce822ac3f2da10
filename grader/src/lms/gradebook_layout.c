#include "lms/gradebook_layout.h"

#include "common/list.h"
#include "common/pattern.h"
#include "lms/people.h"

static void keep_column(GradebookLayout *layout, int column)
{
    if (column >= 0)
        g_array_append_val(layout->columns, column);
}

/* 2 if `wanted` is the title or the whole heading, 1 if it is a part of the heading, else 0. */
static int closeness(const char *heading, const char *title, const char *wanted)
{
    g_autofree char *folded = g_utf8_casefold(heading, -1);
    g_autofree char *folded_title = g_utf8_casefold(title, -1);
    g_autofree char *part = g_utf8_casefold(wanted != NULL ? wanted : "", -1);
    if (wanted != NULL && (g_str_equal(folded, part) || g_str_equal(g_strchomp(folded_title), part)))
        return 2;
    return strstr(folded, part) != NULL;
}

/* `pattern` matches an assignment's heading, and captures its title. */
static bool choose_column(GradebookLayout *layout, const Table *table, const char *pattern, const char *wanted,
                          GError **error)
{
    g_autoptr(GPtrArray) known = texts_new();
    int best = 1;
    guint matches = 0;
    for (int i = 0; i < (int)table->header->cells->len; i++) {
        const char *heading = row_cell(table->header, i);
        g_autofree char *title = pattern_capture(pattern, heading, 1);
        if (title == NULL)
            continue;
        texts_add(known, "'%s'", heading);
        int rank = closeness(heading, title, wanted);
        if (rank < best)
            continue;
        matches = rank > best ? 1 : matches + 1;
        best = rank;
        layout->grade = i;
    }
    if (known->len == 0)
        return table_fail(table, table->header, error, "no column for an assignment; create it, and export again");
    if (matches > 1 && !table_check_single(table, layout->grade, error))
        return false;
    g_autofree char *list = texts_join(known, ", ");
    return matches == 1 ||
           table_fail(table, table->header, error, "choose one column with --column, by part of its heading: %s", list);
}

static bool lay_out_canvas(GradebookLayout *layout, const Table *table, const char *wanted_column, GError **error)
{
    /* Canvas insists on this order. */
    static const char *const identity[] = {"student",    "lastname",      "firstname",   "id",     "sisuserid",
                                           "sisloginid", "integrationid", "rootaccount", "section"};
    if (!choose_column(layout, table, "(?s)\\A(.*)\\(\\d+\\)\\z", wanted_column, error))
        return false;
    const char *heading = row_cell(table->header, layout->grade);
    if (pattern_occurs("(Current|Final) (Score|Points|Grade)", heading))
        return table_fail(table, table->header, error,
                          "Canvas takes '%s' for a total, and would skip it; rename the assignment", heading);
    for (size_t i = 0; i < G_N_ELEMENTS(identity); i++)
        keep_column(layout, row_find(table->header, identity[i]));
    keep_column(layout, layout->grade);
    FOR_EACH (const Row, row, table->rows) {
        if (layout->maximum == NULL && row_find(row, "pointspossible") >= 0)
            layout->maximum = g_strdup(row_cell(row, layout->grade));
    }
    layout->delimiter = table->delimiter == ';' ? ';' : ',';
    return true;
}

static bool is_moodle(const Row *header)
{
    return people_columns(header).of[FIELD_PARTICIPANT] >= 0 && row_find(header, "grade") >= 0;
}

static bool lay_out_moodle(GradebookLayout *layout, const Table *table, G_GNUC_UNUSED const char *wanted_column,
                           GError **error)
{
    const Row *header = table->header;
    if (row_find(header, "lastmodifiedgrade") < 0 || row_find(header, "scale") >= 0)
        return table_fail(table, header, error,
                          "a Moodle worksheet must be graded in points, and keep its column 'Last modified (grade)'");
    for (int i = 0; i < (int)header->cells->len; i++)
        keep_column(layout, *row_cell(header, i) != '\0' ? i : -1);
    layout->grade = row_find(header, "grade");
    layout->comment = row_find(header, "feedbackcomments");
    layout->may_change = row_find(header, "gradecanbechanged");
    layout->status = row_find(header, "status");
    int maximum = row_find(header, "maximumgrade");
    FOR_EACH (const Row, row, table->rows) {
        double number = 0;
        if (layout->maximum == NULL && typed_number(row_cell(row, maximum), &number))
            layout->maximum = g_strdup(row_cell(row, maximum));
    }
    const int used[] = {layout->grade, layout->comment, layout->may_change, maximum};
    for (size_t i = 0; i < G_N_ELEMENTS(used); i++) {
        if (used[i] >= 0 && !table_check_single(table, used[i], error))
            return false;
    }
    return true;
}

static bool is_blackboard(const Row *header)
{
    return row_find(header, "username") >= 0;
}

static bool lay_out_blackboard(GradebookLayout *layout, const Table *table, const char *wanted_column, GError **error)
{
    /* Blackboard works out for itself each column whose points are "up to" something. */
    static const char assignment[] = "(?is)\\A(?!.*\\[Total Pts:\\s*up to)(?!(?:weighted )?total \\[)"
                                     "(.*?)(?:\\[[^][]*\\]\\s*)?\\|\\s*\\d+\\z";
    if (!choose_column(layout, table, assignment, wanted_column, error))
        return false;
    for (int i = 0; i < (int)table->header->cells->len; i++) {
        const char *heading = row_cell(table->header, i);
        keep_column(layout, i == layout->grade || (*heading != '\0' && strchr(heading, '|') == NULL) ? i : -1);
    }
    layout->maximum = pattern_capture("(?i)\\[Total Pts:\\s*([\\d.,]+)", row_cell(table->header, layout->grade), 1);
    layout->comment = row_find(table->header, "feedbacktolearner");
    layout->delimiter = table->delimiter == '\t' ? '\t' : ',';
    layout->quotes_all = true;
    layout->has_byte_order_mark = true;
    layout->encoding = table->file->was_utf16 ? "UTF-16LE" : "UTF-8";
    return true;
}

static const struct {
    GradebookSystem system;
    bool (*recognises)(const Row *header);
    bool (*lay_out)(GradebookLayout *layout, const Table *table, const char *wanted_column, GError **error);
} systems[] = {
    {{"Canvas", .has_late_policy = true}, people_header_is_canvas, lay_out_canvas},
    {{"Moodle", .skips_above_maximum = true,
      .advice =
          "Moodle skips a grade that was modified after this worksheet was downloaded, and uploading feedback\n"
          "files counts as that. So import the grades first, and download a fresh worksheet for each later import."},
     is_moodle,
     lay_out_moodle},
    {{.name = "Blackboard"}, is_blackboard, lay_out_blackboard},
};

bool layout_read(GradebookLayout *layout, const Table *table, const char *wanted_column, GError **error)
{
    *layout = (GradebookLayout){.columns = g_array_new(FALSE, FALSE, sizeof(int)),
                                .comment = -1,
                                .may_change = -1,
                                .status = -1,
                                .delimiter = ',',
                                .encoding = "UTF-8"};
    for (size_t i = 0; i < G_N_ELEMENTS(systems); i++) {
        if (systems[i].recognises(table->header)) {
            layout->system = &systems[i].system;
            return systems[i].lay_out(layout, table, wanted_column, error);
        }
    }
    return table_fail(table, table->header, error,
                      "this is not, in English, a Canvas gradebook (Student, ID, Section), a Moodle grading "
                      "worksheet (Identifier, Grade) or a Blackboard download (Username)");
}

void layout_clear(GradebookLayout *layout)
{
    g_clear_pointer(&layout->columns, g_array_unref);
    g_clear_pointer(&layout->maximum, g_free);
}
