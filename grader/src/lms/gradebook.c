#include "lms/gradebook.h"

#include "common/list.h"
#include "common/pattern.h"

/* Marks a comment as ours, so that a later export may replace it and never a teacher's. */
#define COMMENT_START "Autograder: "

static void entry_free(void *data)
{
    GradebookEntry *entry = data;
    person_clear(&entry->person);
    g_free(entry->comment);
    g_free(entry);
}

static EntryState state_of(const GradebookLayout *layout, const Row *row)
{
    const char *grade = row_cell(row, layout->grade);
    if (typed_alike(row_cell(row, layout->may_change), "No"))
        return ENTRY_LOCKED;
    if (g_ascii_strcasecmp(grade, "N/A") == 0)
        return ENTRY_UNASSIGNED;
    return pattern_occurs("(?i)\\A(ex|excused|exempt(ed)?)\\z", grade) ? ENTRY_EXCUSED : ENTRY_OPEN;
}

static void add_entry(Gradebook *gradebook, const PeopleColumns *columns, const Row *row)
{
    g_auto(Person) person = {0};
    if (!person_read(columns, row, &person))
        return;
    const GradebookLayout *layout = &gradebook->layout;
    const char *cell = row_cell(row, layout->grade);
    /* Blackboard writes the state of an attempt where its grade will be. */
    bool is_state = pattern_occurs("(?i)\\A(needs (grading|marking)|in progress)\\z", cell);
    GradebookEntry *entry = g_new(GradebookEntry, 1);
    *entry = (GradebookEntry){row, person, state_of(layout, row),
                              .grade = *cell == '\0' || g_str_equal(cell, "-") || is_state ? NULL : cell,
                              .has_submission = pattern_occurs("(?i)\\Aneeds ", cell) ||
                                                pattern_occurs("(?i)\\Asubmitted", row_cell(row, layout->status))};
    person = (Person){0};
    g_ptr_array_add(gradebook->entries, entry);
}

Gradebook *gradebook_open(const SavedFile *export, const char *column, GError **error)
{
    g_autoptr(Gradebook) gradebook = g_new0(Gradebook, 1);
    gradebook->entries = g_ptr_array_new_with_free_func(entry_free);
    gradebook->table = table_parse(export, people_header_score, "columns that name the students", error);
    GradebookLayout *layout = &gradebook->layout;
    if (gradebook->table == NULL || !layout_read(layout, gradebook->table, column, error))
        return NULL;
    gradebook->column = row_cell(gradebook->table->header, layout->grade);
    gradebook->has_maximum = layout->maximum != NULL && typed_number(layout->maximum, &gradebook->maximum);
    gradebook->file_name = layout->delimiter == '\t' ? "import.xls" : "import.csv";
    PeopleColumns columns = people_columns(gradebook->table->header);
    FOR_EACH (const Row, row, gradebook->table->rows)
        add_entry(gradebook, &columns, row);
    return g_steal_pointer(&gradebook);
}

void gradebook_free(Gradebook *gradebook)
{
    g_ptr_array_unref(gradebook->entries);
    layout_clear(&gradebook->layout);
    table_free(gradebook->table);
    g_free(gradebook);
}

/* The systems know their headings in one spelling only. NULL for any other text. */
static const char *spelling_of(const char *heading)
{
    static const char *const headings[] = {
        "Student",     "ID",    "SIS User ID",           "SIS Login ID",      "Section",  "Points Possible",
        "Identifier",  "Grade", "Last modified (grade)", "Feedback comments", "Username", "Integration ID",
        "Root Account"};
    for (size_t i = 0; i < G_N_ELEMENTS(headings); i++) {
        if (typed_alike(heading, headings[i]))
            return headings[i];
    }
    return NULL;
}

/* A cell that would be a formula keeps whatever guarded it, and a comment that changed at all would be imported. */
static const char *unchanged_cell(const Gradebook *gradebook, const Row *row, int column)
{
    const char *cell = row_cell(row, column);
    bool is_label = row == gradebook->table->header || typed_alike(cell, "Points Possible");
    const char *spelling = is_label ? spelling_of(cell) : NULL;
    if (spelling != NULL)
        return spelling;
    bool is_formula = cell_is_formula(cell) && (cell[1] != '\0' || strchr(row_saved_cell(row, column), '\'') != NULL);
    return is_formula || column == gradebook->layout.comment ? row_saved_cell(row, column) : cell;
}

static char *points_text(const Gradebook *gradebook, double points)
{
    const GradebookLayout *layout = &gradebook->layout;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_formatd(text, sizeof text, "%.10g", points);
    /* Where a spreadsheet changed the delimiter, the decimal comma is its own too, not the system's. */
    bool has_comma = layout->maximum != NULL && pattern_occurs(",\\d*\\z", layout->maximum) &&
                     layout->delimiter == gradebook->table->delimiter;
    return g_strdup(has_comma ? g_strdelimit(text, ".", ',') : text);
}

static char *comment_text(const GradebookLayout *layout, const GradebookEntry *entry)
{
    const char *earlier = row_cell(entry->row, layout->comment);
    bool is_ours = *earlier == '\0' || g_str_has_prefix(earlier, COMMENT_START);
    return is_ours && entry->comment != NULL ? g_markup_printf_escaped(COMMENT_START "%s", entry->comment) : NULL;
}

/* `filled` is the row's entry if it has a new grade, else NULL. */
static void write_row(Sheet *sheet, const Gradebook *gradebook, const Row *row, const GradebookEntry *filled)
{
    const GradebookLayout *layout = &gradebook->layout;
    g_autofree char *points = filled != NULL ? points_text(gradebook, filled->points) : NULL;
    g_autofree char *comment = filled != NULL ? comment_text(layout, filled) : NULL;
    for (guint i = 0; i < layout->columns->len; i++) {
        int column = g_array_index(layout->columns, int, i);
        const char *cell = column == layout->grade ? points : column == layout->comment ? comment : NULL;
        sheet_add(sheet, cell != NULL ? cell : unchanged_cell(gradebook, row, column));
    }
    sheet_end_row(sheet);
}

GBytes *gradebook_contents(const Gradebook *gradebook, GError **error)
{
    const GradebookLayout *layout = &gradebook->layout;
    g_autoptr(GHashTable) filled = g_hash_table_new(NULL, NULL);
    FOR_EACH (GradebookEntry, entry, gradebook->entries) {
        if (entry->is_filled)
            g_hash_table_insert(filled, (void *)entry->row, entry);
    }
    g_autoptr(GString) text = g_string_new(layout->has_byte_order_mark ? "\uFEFF" : "");
    Sheet sheet = {.text = text, .delimiter = layout->delimiter, .quotes_all = layout->quotes_all};
    write_row(&sheet, gradebook, gradebook->table->header, NULL);
    FOR_EACH (const Row, row, gradebook->table->rows)
        write_row(&sheet, gradebook, row, g_hash_table_lookup(filled, row));
    gsize size = 0;
    char *encoded = g_convert(text->str, -1, layout->encoding, "UTF-8", NULL, &size, error);
    return encoded != NULL ? g_bytes_new_take(encoded, size) : NULL;
}
