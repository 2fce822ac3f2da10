#include "lms/moment.h"
#include "lms/table.h"

#include <criterion/criterion.h>

static char *in_utc(const char *text, MomentEdge edge)
{
    g_autoptr(GTimeZone) zone = moment_zone("Europe/London");
    g_autoptr(GDateTime) moment = moment_parse(text, zone, edge, NULL);
    g_autoptr(GDateTime) utc = moment != NULL ? g_date_time_to_utc(moment) : NULL;
    return utc != NULL ? g_date_time_format(utc, "%F %T") : g_strdup("refused");
}

Test(moments, are_read_as_people_and_systems_write_them)
{
    static const char *const cases[][2] = {
        {"2024-03-04", "2024-03-04 23:59:59"},
        {"2024-07-04 23:59", "2024-07-04 22:59:59"},
        {"2024-03-04 24:00", "2024-03-04 23:59:59"},
        {"2024-03-04T14:22:32.365935-07:00", "2024-03-04 21:22:32"},
        {"2024/3/4 9:00:00 UTC+8", "2024-03-04 01:00:00"},
        {"Monday, 4 March 2024, 12:05 AM", "2024-03-04 00:05:59"},
        {"Monday, March 4, 2024 12:22:26 PM", "2024-03-04 12:22:26"},
        {"Monday, 4 March 2024 13:22:26 o'clock GMT", "2024-03-04 13:22:26"},
        {"4-Mar-2024 1:00 p.m. America/New_York", "2024-03-04 18:00:59"},
        {"13/03/2024", "2024-03-13 23:59:59"},
        {"03/13/2024", "2024-03-13 23:59:59"},
        {"03.03.2024", "2024-03-03 23:59:59"},
        {"2024-03-14 11pm", "2024-03-14 23:00:59"},
        {"14.03.2024 23.59", "2024-03-14 23:59:59"},
        {"14 March 2024 at noon GMT +1", "2024-03-14 11:00:59"},
        {"2024-03-14 23h30", "2024-03-14 23:30:59"},
        {"2024\u5E743\u670814\u65E5 \uFF19:00", "2024-03-14 09:00:59"},
        {"2024-10-27 01:30 BST", "2024-10-27 00:30:59"},
        {"2024-01-27 01:30 BST", "refused"},
        {"2024-03-14 13:00 am", "refused"},
        {"2024-03-14 midnight", "refused"},
        {"2024-03-14-11", "refused"},
        {"03/04/2024", "refused"},
        {"13/13/2024", "refused"},
        {"13/03/24", "refused"},
        {"2024-03-04 10:00 CST", "refused"},
        {"4 Smarch 2024", "refused"},
        {"", "refused"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *actual = in_utc(cases[i][0], MOMENT_END);
        cr_expect_str_eq(actual, cases[i][1], "'%s' gave %s", cases[i][0], actual);
    }
    g_autofree char *start = in_utc("2024-03-04 23:59", MOMENT_START);
    cr_expect_str_eq(start, "2024-03-04 23:59:00");
}

Test(numbers, are_read_with_either_decimal_mark)
{
    static const struct {
        const char *text;
        double value; /* 0 if it is refused */
    } cases[] = {{"7,5", 7.5}, {"08", 8}, {"1,000.50", 1000.5}, {"1.000,50", 1000.5}, {"1,0.5", 0}, {"0x10", 0}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        double value = 0;
        cr_expect_eq(typed_number(cases[i].text, &value), cases[i].value != 0, "%s", cases[i].text);
        cr_expect_float_eq(value, cases[i].value, 1e-9, "%s", cases[i].text);
    }
}

static guint is_header(const Row *row)
{
    return row_find(row, "key") >= 0 && row_find(row, "text") >= 0;
}

Test(tables, give_back_any_cell_that_was_written)
{
    static const char *const pieces[] = {"a", "\"", ",", ";", "\t", "\n", "\r\n", "|", "x y", "\u00EB", "'"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 0; round < 300; round++) {
        g_autoptr(GString) cell = g_string_new("[");
        for (int i = g_rand_int_range(random, 0, 8); i > 0; i--)
            g_string_append(cell, pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);
        g_string_append(cell, "]");
        g_autoptr(GString) text = g_string_new(NULL);
        Sheet sheet = {.text = text, .delimiter = ",;\t"[round % 3], .quotes_all = round % 2 == 0};
        const char *cells[][2] = {{"key", "text"}, {"1", cell->str}, {"2", "last"}};
        for (size_t row = 0; row < G_N_ELEMENTS(cells); row++) {
            /* So wide that no line of the cell can look like a row. */
            for (size_t column = 0; column < 10; column++)
                sheet_add(&sheet, column < 2 ? cells[row][column] : "more");
            sheet_end_row(&sheet);
        }
        g_autoptr(SavedFile) file = saved_file_new("table.csv", text->str);
        g_autoptr(Table) table = table_parse(file, is_header, "key and text", NULL);
        cr_assert(table != NULL && table->rows->len == 2, "%s", text->str);
        cr_assert_str_eq(row_cell(table->rows->pdata[0], 1), cell->str);
        g_auto(GStrv) lines = g_strsplit(cell->str, "\n", -1);
        cr_assert_eq(((const Row *)table->rows->pdata[1])->line, 2 + g_strv_length(lines));
    }
}
