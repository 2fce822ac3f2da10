#include "lms/rows.h"

#include "common/error.h"
#include "lms/quoting.h"
#include "lms/sheet.h"
#include "lms/typed.h"

#include <csv.h>

/* docs/settings.md states the limits. */
enum {
    MOST_ROWS = 200000,
    MOST_COLUMNS = 2000,
    MOST_CELLS = 5000000,
    MOST_CELL_KB = 1024,
    TOP_BYTES = 256 * 1024,
    LONGEST_HEADING = 200
};

/* Without `rows`, it only measures: a file past a limit is refused before its rows take any memory. */
typedef struct {
    GPtrArray *rows;
    GStringChunk *texts;
    guint rows_wanted;
    guint row_count;
    guint cell_count;
    char *excess; /* the limit that was passed, or NULL */

    /* The row that is being read. */
    guint line;
    guint width;
    bool says_something;
    bool has_ended;
    GPtrArray *saved;
} Reader;

static void row_free(void *data)
{
    Row *row = data;
    g_ptr_array_unref(row->cells);
    g_ptr_array_unref(row->saved);
    g_free(row);
}

/* Spreadsheets keep a cell as text by writing ="0123" or '0123. */
static char *plain_cell(char *saved, GStringChunk *texts)
{
    g_autofree char *cell = typed_trim(saved);
    char *plain = cell;
    size_t length = strlen(cell);
    if (length >= 3 && g_str_has_prefix(cell, "=\"") && cell[length - 1] == '"') {
        cell[length - 1] = '\0';
        plain += 2;
    } else if (cell[0] == '\'' && (cell_is_formula(cell + 1) || g_ascii_isdigit(cell[1]))) {
        plain++;
    }
    return g_str_equal(plain, saved) ? saved : g_string_chunk_insert(texts, plain);
}

static Row *row_new(const Reader *reader)
{
    const GPtrArray *saved = reader->saved;
    Row *row = g_new(Row, 1);
    *row = (Row){reader->line, g_ptr_array_sized_new(saved->len), NULL};
    bool differs = false;
    for (guint i = 0; i < saved->len; i++) {
        g_ptr_array_add(row->cells, plain_cell(saved->pdata[i], reader->texts));
        differs |= row->cells->pdata[i] != saved->pdata[i];
    }
    row->saved = differs ? g_ptr_array_copy(reader->saved, NULL, NULL) : g_ptr_array_ref(row->cells);
    return row;
}

/* A rule of dashes says as little as an empty row. */
static bool has_letter_or_digit(const char *cell)
{
    for (const char *at = cell; *at != '\0'; at = g_utf8_next_char(at)) {
        if (g_unichar_isalnum(g_utf8_get_char(at)))
            return true;
    }
    return false;
}

static void exceed(Reader *reader, int limit, const char *what)
{
    if (reader->excess == NULL)
        reader->excess = g_strdup_printf("%d %s", limit, what);
}

static void take_cell(void *bytes, size_t size, void *data)
{
    Reader *reader = data;
    char *cell = size > 0 ? g_strdelimit(bytes, TYPED_QUOTE, '"') : "";
    if (size > (size_t)MOST_CELL_KB * 1024)
        exceed(reader, MOST_CELL_KB, "KB in a cell");
    /* A spreadsheet may pad every row with thousands of empty cells. */
    if (reader->width == MOST_COLUMNS) {
        if (size > 0)
            exceed(reader, MOST_COLUMNS, "columns");
        return;
    }
    reader->width++;
    reader->says_something = reader->says_something || has_letter_or_digit(cell);
    if (reader->rows != NULL)
        g_ptr_array_add(reader->saved, size > 0 ? g_string_chunk_insert(reader->texts, cell) : cell);
}

static void take_row(G_GNUC_UNUSED int terminator, void *data)
{
    Reader *reader = data;
    if (reader->says_something) {
        reader->row_count++;
        reader->cell_count += reader->width;
        if (reader->rows != NULL)
            g_ptr_array_add(reader->rows, row_new(reader));
    }
    if (reader->row_count > MOST_ROWS)
        exceed(reader, MOST_ROWS, "rows");
    if (reader->cell_count > MOST_CELLS)
        exceed(reader, MOST_CELLS, "cells");
    g_ptr_array_set_size(reader->saved, 0);
    reader->width = 0;
    reader->says_something = false;
    reader->has_ended = true;
}

/* A space may be what keeps a cell from being a formula, so the saved cell keeps it. */
static int trims_nothing(G_GNUC_UNUSED unsigned char byte)
{
    return 0;
}

static void read_strict(Reader *reader, const char *text, char delimiter)
{
    g_autoptr(GPtrArray) saved = g_ptr_array_new();
    reader->saved = saved;
    reader->has_ended = true;
    struct csv_parser parser;
    csv_init(&parser, CSV_REPALL_NL | CSV_APPEND_NULL);
    csv_set_delim(&parser, (unsigned char)delimiter);
    csv_set_space_func(&parser, trims_nothing);
    csv_set_blk_size(&parser, (size_t)MOST_CELL_KB * 1024);
    for (guint line = 1; *text != '\0' && reader->excess == NULL && reader->row_count < reader->rows_wanted; line++) {
        size_t length = line_length(text);
        reader->line = reader->has_ended ? line : reader->line;
        reader->has_ended = false;
        csv_parse(&parser, text, length, take_cell, take_row, reader);
        text += length;
    }
    csv_fini(&parser, take_cell, take_row, reader);
    csv_free(&parser);
    reader->saved = NULL;
}

static GPtrArray *rows_of(const char *strict, char delimiter, guint count, GStringChunk *texts)
{
    Reader reader = {g_ptr_array_new_with_free_func(row_free), texts, .rows_wanted = count};
    read_strict(&reader, strict, delimiter);
    g_free(reader.excess);
    return reader.rows;
}

GPtrArray *rows_read_top(const SavedFile *file, char delimiter, guint count, GStringChunk *texts)
{
    const char *end = NULL;
    g_utf8_validate_len(file->text, strnlen(file->text, TOP_BYTES), &end);
    guint stray_line = 0;
    g_autofree char *strict = quoting_made_strict(file->text, (size_t)(end - file->text), delimiter, 1, &stray_line);
    return rows_of(strict, delimiter, count, texts);
}

GPtrArray *rows_read(const SavedFile *file, char delimiter, guint first_line, GStringChunk *texts, GError **error)
{
    const char *end = NULL;
    if (!g_utf8_validate(file->text, -1, &end)) {
        fail_usage(error, "%s is not UTF-8 text", file->path);
        return NULL;
    }
    guint stray_line = 0;
    g_autofree char *strict =
        quoting_made_strict(file->text, (size_t)(end - file->text), delimiter, first_line, &stray_line);
    if (stray_line != 0) {
        fail_usage(error,
                   "%s:%u: a quotation mark opens in this row and does not close where a cell ends; put quotes round "
                   "the whole cell, and double those inside it",
                   file->path, stray_line);
        return NULL;
    }
    Reader measure = {.rows_wanted = G_MAXUINT};
    read_strict(&measure, strict, delimiter);
    g_autofree char *excess = measure.excess;
    if (excess != NULL) {
        fail_usage(error, "%s:%u: this passes the limit of %s; is it the right file?", file->path, measure.line,
                   excess);
        return NULL;
    }
    return rows_of(strict, delimiter, G_MAXUINT, texts);
}

static const char *cell_at(const GPtrArray *cells, int column)
{
    return column >= 0 && (guint)column < cells->len ? cells->pdata[column] : "";
}

const char *row_cell(const Row *row, int column)
{
    return cell_at(row->cells, column);
}

const char *row_saved_cell(const Row *row, int column)
{
    return cell_at(row->saved, column);
}

guint row_width(const Row *row)
{
    guint width = row->cells->len;
    while (width > 0 && *row_cell(row, (int)width - 1) == '\0')
        width--;
    return width;
}

int row_find(const Row *row, const char *headings)
{
    g_auto(GStrv) wanted = g_strsplit(headings, " ", -1);
    int found = -1;
    guint rank = g_strv_length(wanted);
    for (int column = 0; column < (int)row->cells->len; column++) {
        const char *cell = row_cell(row, column);
        g_autofree char *heading = *cell != '\0' && strlen(cell) <= LONGEST_HEADING ? typed_squash(cell) : NULL;
        for (guint i = 0; heading != NULL && i < rank; i++) {
            if (g_str_equal(heading, wanted[i])) {
                found = column;
                rank = i;
            }
        }
    }
    return found;
}
