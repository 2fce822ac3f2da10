#include "lms/table.h"

#include "common/error.h"
#include "common/text.h"

#include <csv.h>

enum {
    MOST_ROWS_ABOVE_HEADER = 20
};

typedef struct {
    GPtrArray *rows;
    Row *row;
    guint line;
    guint row_start; /* the line on which the unfinished row began, or 0 */
} Reader;

static void row_free(void *data)
{
    Row *row = data;
    if (row == NULL)
        return;
    g_ptr_array_unref(row->cells);
    g_ptr_array_unref(row->saved);
    g_free(row);
}

/* Spreadsheets keep an id as text by writing ="0123" or '0123. */
static char *plain_cell(const char *saved)
{
    g_autofree char *cell = typed_trim(saved);
    size_t length = strlen(cell);
    if (length >= 3 && g_str_has_prefix(cell, "=\"") && cell[length - 1] == '"')
        return g_strndup(cell + 2, length - 3);
    bool is_guarded = cell[0] == '\'' && length > 1 && strchr("=+-@0123456789", cell[1]) != NULL;
    return g_strdup(cell + is_guarded);
}

static void take_cell(void *bytes, size_t size, void *data)
{
    Reader *reader = data;
    if (reader->row == NULL) {
        reader->row = g_new(Row, 1);
        *reader->row = (Row){reader->row_start != 0 ? reader->row_start : reader->line,
                             g_ptr_array_new_with_free_func(g_free), g_ptr_array_new_with_free_func(g_free)};
    }
    char *saved = g_strndup(size > 0 ? bytes : "", size);
    g_ptr_array_add(reader->row->saved, saved);
    g_ptr_array_add(reader->row->cells, plain_cell(saved));
}

static guint filled_width(const Row *row)
{
    guint width = row->cells->len;
    while (width > 0 && *row_cell(row, (int)width - 1) == '\0')
        width--;
    return width;
}

/* A rule of dashes says as little as an empty row. */
static bool says_something(const Row *row)
{
    for (guint i = 0; i < row->cells->len; i++) {
        for (const char *at = row->cells->pdata[i]; *at != '\0'; at = g_utf8_next_char(at)) {
            if (g_unichar_isalnum(g_utf8_get_char(at)))
                return true;
        }
    }
    return false;
}

static void take_row(G_GNUC_UNUSED int terminator, void *data)
{
    Reader *reader = data;
    if (reader->row != NULL && says_something(reader->row))
        g_ptr_array_add(reader->rows, g_steal_pointer(&reader->row));
    g_clear_pointer(&reader->row, row_free);
    reader->row_start = 0;
}

/* `*open_quote` is the line of a row whose quotation never ends, or 0. */
static GPtrArray *read_rows(const char *text, char delimiter, guint *open_quote)
{
    Reader reader = {.rows = g_ptr_array_new_with_free_func(row_free)};
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    while (*text != '\0') {
        size_t length = strcspn(text, "\r\n");
        length += g_str_has_prefix(text + length, "\r\n") ? 2 : text[length] != '\0';
        reader.line++;
        if (reader.row_start == 0)
            reader.row_start = reader.line;
        csv_parse(&parser, text, length, take_cell, take_row, &reader);
        text += length;
    }
    csv_set_opts(&parser, CSV_STRICT | CSV_STRICT_FINI);
    *open_quote = csv_fini(&parser, take_cell, take_row, &reader) != 0 ? reader.row_start : 0;
    csv_free(&parser);
    row_free(reader.row);
    return reader.rows;
}

static bool rows_are_equal(const Row *left, const Row *right)
{
    for (guint i = 0; i < MAX(left->cells->len, right->cells->len); i++) {
        if (!g_str_equal(row_cell(left, (int)i), row_cell(right, (int)i)))
            return false;
    }
    return true;
}

static bool tidy_rows(Table *table, GError **error)
{
    for (guint i = 0; i < table->rows->len;) {
        const Row *row = table->rows->pdata[i];
        if (filled_width(row) > table->header->cells->len)
            return table_fail(table, row, error,
                              "this row has %u cells and the header has %u; put quotes round a cell that holds '%c'",
                              filled_width(row), table->header->cells->len, table->delimiter);
        if (rows_are_equal(row, table->header))
            g_ptr_array_remove_index(table->rows, i);
        else
            i++;
    }
    return true;
}

Table *table_parse(const SavedFile *file, HeaderScore score, const char *wanted, GError **error)
{
    g_autoptr(Table) table = g_new0(Table, 1);
    table->file = file;
    guint best = 0;
    guint header = 0;
    guint open_quote = 0;
    for (const char *delimiter = ",;\t|"; *delimiter != '\0'; delimiter++) {
        guint quote = 0;
        g_autoptr(GPtrArray) rows = read_rows(file->text, *delimiter, &quote);
        for (guint i = 0; i < rows->len && i <= MOST_ROWS_ABOVE_HEADER; i++) {
            guint known = score(rows->pdata[i]);
            if (known <= best)
                continue;
            best = known;
            header = i;
            open_quote = quote;
            table->delimiter = *delimiter;
            g_clear_pointer(&table->rows, g_ptr_array_unref);
            table->rows = g_ptr_array_ref(rows);
        }
    }
    if (best == 0) {
        fail_usage(error, "%s:1: no header row with %s", file->path, wanted);
        return NULL;
    }
    if (open_quote != 0) {
        fail_usage(error, "%s:%u: a quotation mark opens in this row and never closes", file->path, open_quote);
        return NULL;
    }
    table->header = g_ptr_array_steal_index(table->rows, header);
    g_ptr_array_remove_range(table->rows, 0, header);
    return tidy_rows(table, error) ? g_steal_pointer(&table) : NULL;
}

void table_free(Table *table)
{
    if (table == NULL)
        return;
    row_free(table->header);
    g_clear_pointer(&table->rows, g_ptr_array_unref);
    g_free(table);
}

const char *row_cell(const Row *row, int column)
{
    return column >= 0 && (guint)column < row->cells->len ? row->cells->pdata[column] : "";
}

int row_find(const Row *row, const char *headings)
{
    g_auto(GStrv) wanted = g_strsplit(headings, " ", -1);
    int found = -1;
    guint rank = g_strv_length(wanted);
    for (guint column = 0; column < row->cells->len; column++) {
        g_autofree char *heading = typed_squash(row->cells->pdata[column]);
        for (guint i = 0; i < rank; i++) {
            if (g_str_equal(heading, wanted[i])) {
                found = (int)column;
                rank = i;
            }
        }
    }
    return found;
}

char *table_place(const Table *table, const Row *row)
{
    return g_strdup_printf("%s:%u", table->file->path, row->line);
}

bool table_fail(const Table *table, const Row *row, GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *problem = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *place = table_place(table, row);
    g_autofree char *shown = text_printable(g_strdelimit(problem, "\n", ' '));
    return fail_usage(error, "%s: %s", place, shown);
}

void sheet_add(Sheet *sheet, const char *cell)
{
    if (sheet->row_is_open)
        g_string_append_c(sheet->text, sheet->delimiter);
    sheet->row_is_open = true;
    size_t length = strlen(cell);
    if (!sheet->quotes_all && strcspn(cell, ",;\t\"\r\n") == length) {
        g_string_append(sheet->text, cell);
        return;
    }
    size_t start = sheet->text->len;
    size_t size = csv_write(NULL, 0, cell, length);
    g_string_set_size(sheet->text, start + size);
    csv_write(sheet->text->str + start, size, cell, length);
}

void sheet_add_inert(Sheet *sheet, const char *cell)
{
    g_autofree char *shown = g_strstrip(text_printable(cell != NULL ? cell : ""));
    bool is_formula = shown[0] != '\0' && strchr("=+-@", shown[0]) != NULL;
    g_autofree char *inert = g_strconcat(is_formula ? "'" : "", shown, NULL);
    sheet_add(sheet, inert);
}

void sheet_add_number(Sheet *sheet, double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    sheet_add(sheet, g_ascii_formatd(text, sizeof text, "%.10g", number));
}

void sheet_end_row(Sheet *sheet)
{
    g_string_append(sheet->text, "\r\n");
    sheet->row_is_open = false;
}
