#include "lms/sheet.h"

#include "common/text.h"

#include <csv.h>

bool cell_is_formula(const char *cell)
{
    return cell[0] != '\0' && strchr("=+-@", cell[0]) != NULL;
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
    g_autofree char *inert = g_strconcat(cell_is_formula(shown) ? "'" : "", shown, NULL);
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
