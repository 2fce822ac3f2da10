#include "lms/table.h"

#include "common/error.h"
#include "common/list.h"
#include "common/text.h"

#define DELIMITERS ",;\t|"

enum {
    MOST_ROWS_ABOVE_HEADER = 20,
    LONGEST_MESSAGE = 4000,
    LONGEST_CELL_SHOWN = 40
};

/* The header's line, or 0. Only the top of the file is read, since it may be no such table at all. */
static guint find_header(Table *table, HeaderScore score)
{
    guint best = 0;
    guint line = 0;
    for (const char *delimiter = DELIMITERS; *delimiter != '\0'; delimiter++) {
        g_autoptr(GPtrArray) rows = rows_read_top(table->file, *delimiter, MOST_ROWS_ABOVE_HEADER + 1, table->texts);
        FOR_EACH (const Row, row, rows) {
            guint known = score(row);
            if (known > best) {
                best = known;
                line = row->line;
                table->delimiter = *delimiter;
            }
        }
    }
    return line;
}

static bool rows_are_equal(const Row *left, const Row *right)
{
    for (int i = 0; i < (int)MAX(left->cells->len, right->cells->len); i++) {
        if (g_ascii_strcasecmp(row_cell(left, i), row_cell(right, i)) != 0)
            return false;
    }
    return true;
}

static void sort_rows(Table *table, guint header_line)
{
    FOR_EACH (Row, row, table->all) {
        if (row->line < header_line)
            g_ptr_array_add(table->above, row);
        else if (table->header == NULL)
            table->header = row;
        else if (!rows_are_equal(row, table->header))
            g_ptr_array_add(table->rows, row);
    }
}

/* How many delimiters in the line that starts at `text` could part two cells. In prose, a space follows a comma; in a
 * table, only if one does in the header or in the row itself. */
static guint partings_in_line(const Table *table, const Row *row, const char *text, char delimiter)
{
    bool is_spaced = *row_saved_cell(table->header, 1) == ' ' || *row_saved_cell(row, 1) == ' ';
    guint count = 0;
    for (const char *at = text; *at != '\0' && *at != '\r' && *at != '\n'; at++)
        count += *at == delimiter && (is_spaced || at[1] != ' ');
    return count;
}

static guint count_of(const char *text, size_t length, char wanted)
{
    guint count = 0;
    for (size_t i = 0; i < length; i++)
        count += text[i] == wanted;
    return count;
}

/* Two stray quotation marks make sound CSV, with the rows between them in one cell. Then the first row is complete on
 * the cell's first line, and a later line looks like a row too. */
static bool swallows_rows(const Table *table, const Row *row, guint column)
{
    const char *cell = row_saved_cell(row, (int)column);
    size_t first_line = line_length(cell);
    if (cell[first_line] == '\0')
        return false;
    guint partings = row_width(table->header) - 1;
    if (column + 1 < row_width(row) && column + count_of(cell, first_line, table->delimiter) < partings)
        return false;
    /* Where this row is short, the others may be too. */
    guint needed = MIN(partings, MAX(row_width(row), 2) - 1);
    /* The last line lacks the cells that follow the closing quotation mark. */
    guint following = row->cells->len - 1 - column;
    for (const char *line = cell + first_line; *line != '\0'; line += line_length(line)) {
        guint found = partings_in_line(table, row, line, table->delimiter);
        bool is_last = line[line_length(line)] == '\0';
        if (found + (is_last && column + 1 < row_width(row) ? following : 0) >= needed)
            return true;
    }
    return false;
}

/* The delimiter that would part one cell into just the cells that the row lacks, or 0. */
static char unsplit_delimiter(const Table *table, const Row *row)
{
    guint width = row_width(table->header);
    if (width < 2 || row_width(row) >= width)
        return 0;
    const char *first = row_cell(row, 0);
    for (const char *delimiter = DELIMITERS; row_width(row) == 1 && *delimiter != '\0'; delimiter++) {
        if (partings_in_line(table, row, first, *delimiter) + 1 >= width)
            return *delimiter;
    }
    guint lacking = width - MIN(width, row->cells->len);
    FOR_EACH (const char, cell, row->cells) {
        if (lacking >= 2 && partings_in_line(table, row, cell, table->delimiter) == lacking)
            return table->delimiter;
    }
    return 0;
}

static const char *delimiter_name(char delimiter)
{
    return delimiter == '\t' ? "a tab" : delimiter == ',' ? "','" : delimiter == ';' ? "';'" : "'|'";
}

static bool check_row(const Table *table, const Row *row, GError **error)
{
    for (guint column = 0; column < row->cells->len; column++) {
        if (swallows_rows(table, row, column))
            return table_fail(table, row, error,
                              "a quotation mark opens in this row and runs over what look like other rows; remove it, "
                              "or close it on this line");
    }
    if (row_width(row) > table->header->cells->len)
        return table_fail(table, row, error,
                          "this row has %u cells and the header has %u; put quotes round a cell that holds %s",
                          row_width(row), table->header->cells->len, delimiter_name(table->delimiter));
    char unsplit = unsplit_delimiter(table, row);
    if (unsplit == table->delimiter)
        return table_fail(table, row, error, "quotation marks join several cells of this row into one; remove them");
    return unsplit == 0 || table_fail(table, row, error, "this row parts its cells with %s, and the header with %s",
                                      delimiter_name(unsplit), delimiter_name(table->delimiter));
}

static bool fail_doubled(const Table *table, int first, int second, GError **error)
{
    return table_fail(table, table->header, error, "columns %d and %d are both headed '%s'; remove or rename one",
                      first + 1, second + 1, row_cell(table->header, first));
}

bool table_check_single(const Table *table, int column, GError **error)
{
    for (int other = 0; other < (int)table->header->cells->len; other++) {
        if (other != column && typed_alike(row_cell(table->header, other), row_cell(table->header, column)))
            return fail_doubled(table, MIN(column, other), MAX(column, other), error);
    }
    return true;
}

static bool adds_nothing(const Table *table, int first, int second)
{
    FOR_EACH (const Row, row, table->rows) {
        if (*row_cell(row, second) != '\0' && !g_str_equal(row_cell(row, first), row_cell(row, second)))
            return false;
    }
    return true;
}

/* The caller's score of the header, had it none of the headings of the first `count` of `doubles`. */
static guint score_without(const Table *table, HeaderScore score, const int *firsts, const GArray *doubles, guint count)
{
    g_autoptr(GPtrArray) headings = g_ptr_array_copy(table->header->cells, NULL, NULL);
    for (guint i = 0; i < count; i++)
        headings->pdata[firsts[g_array_index(doubles, int, i)]] = "";
    for (guint column = 0; column < headings->len; column++)
        headings->pdata[column] = firsts[column] == (int)column ? headings->pdata[column] : "";
    return score(&(Row){table->header->line, headings, headings});
}

/* Of two columns with one heading, only the first is read. That loses something if the second says more, and if the
 * heading is one that the caller knows, which shows in its score. */
static bool check_doubled_columns(const Table *table, HeaderScore score, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autofree int *firsts = g_new0(int, table->header->cells->len);
    g_autoptr(GArray) doubles = g_array_new(FALSE, FALSE, sizeof(int));
    for (int column = 0; column < (int)table->header->cells->len; column++) {
        char *heading = typed_squash(row_cell(table->header, column));
        int *first = *heading != '\0' ? g_hash_table_lookup(seen, heading) : NULL;
        firsts[column] = first != NULL ? *first : column;
        g_hash_table_insert(seen, heading, &firsts[column]);
        if (first != NULL && !adds_nothing(table, *first, column))
            g_array_append_val(doubles, column);
    }
    /* A caller whose score counts the repeats reads them all. */
    guint known = score_without(table, score, firsts, doubles, 0);
    if (known != score(table->header) || known == score_without(table, score, firsts, doubles, doubles->len))
        return true;
    guint count = 1;
    while (score_without(table, score, firsts, doubles, count) == known)
        count++;
    int column = g_array_index(doubles, int, count - 1);
    return fail_doubled(table, firsts[column], column, error);
}

Table *table_parse(const SavedFile *file, HeaderScore score, const char *wanted, GError **error)
{
    g_autoptr(Table) table = g_new(Table, 1);
    *table = (Table){file, .above = g_ptr_array_new(), .rows = g_ptr_array_new(), .texts = g_string_chunk_new(4096)};
    guint header_line = find_header(table, score);
    if (header_line != 0) {
        table->all = rows_read(file, table->delimiter, header_line, table->texts, error);
        if (table->all == NULL)
            return NULL;
        sort_rows(table, header_line);
    }
    if (table->header == NULL || table->header->line != header_line || score(table->header) == 0) {
        fail_usage(error, "%s:1: no header row with %s", file->path, wanted);
        return NULL;
    }
    FOR_EACH (const Row, row, table->rows) {
        if (!check_row(table, row, error))
            return NULL;
    }
    return check_doubled_columns(table, score, error) ? g_steal_pointer(&table) : NULL;
}

void table_free(Table *table)
{
    if (table == NULL)
        return;
    g_ptr_array_unref(table->above);
    g_ptr_array_unref(table->rows);
    g_clear_pointer(&table->all, g_ptr_array_unref);
    g_string_chunk_free(table->texts);
    g_free(table);
}

/* Sets `note` to what is passed over first, if anything is. */
static void find_unread(const Table *table, GError **note)
{
    FOR_EACH (const Row, row, table->rows) {
        for (int column = 0; column < (int)row->cells->len; column++) {
            const char *cell = row_cell(row, column);
            bool is_row_number = column == 0 && typed_is_digits(cell);
            if (*cell == '\0' || *row_cell(table->header, column) != '\0' || is_row_number)
                continue;
            g_autofree char *shown = text_excerpt(cell, 1, LONGEST_CELL_SHOWN);
            table_fail(table, row, note, "column %d has no heading, so '%s' is not read", column + 1, shown);
            return;
        }
    }
    FOR_EACH (const Row, row, table->above) {
        if (row_width(row) > 1 && row_width(row) == row_width(table->header)) {
            table_fail(table, row, note, "this row is above the header, so it is not read");
            return;
        }
    }
}

void table_note_unread(const Table *table)
{
    g_autoptr(GError) note = NULL;
    find_unread(table, &note);
    /* A run may read one file several times. */
    if (note != NULL && g_quark_try_string(note->message) == 0)
        g_printerr("note: %s\n", g_intern_string(note->message));
}

char *table_place(const Table *table, const Row *row)
{
    g_autofree char *shown = g_filename_display_name(table->file->path);
    return g_strdup_printf("%s:%u", shown, row->line);
}

bool table_fail(const Table *table, const Row *row, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *place = table_place(table, row);
    g_autofree char *cut = text_excerpt(g_strdelimit(problem, "\r\n", ' '), 1, LONGEST_MESSAGE);
    g_autofree char *shown = text_printable(cut);
    return fail_usage(error, "%s: %s", place, shown);
}
