/* The class as a table. */
#include "report/terminal_text.h"

enum {
    NARROWEST_COLUMN = 5,
    WIDEST_NAME = 48
};

static void add_note(GString *notes, const char *note)
{
    g_string_append_printf(notes, "%s%s", notes->len > 0 ? ", " : "", note);
}

static char *notes_of(const json_t *result)
{
    GString *notes = g_string_new(NULL);
    if (json_text_is(result, "status", "error"))
        add_note(notes, "NOT GRADED: the grader failed");
    else if (json_get_text(result, "cause") != NULL)
        add_note(notes, "nothing to grade");
    else if (json_find(json_object_get(result, "packaging"), "status", "fail") != NULL)
        add_note(notes, "packaging");
    if (json_array_size(json_object_get(result, "adjustments")) > 0)
        add_note(notes, "adjusted");
    if (json_array_size(json_object_get(result, "flags")) > 0)
        add_note(notes, "flagged");
    g_autofree char *pending = g_strdup_printf("%g pending", json_get_number(result, "pending_score"));
    if (json_get_number(result, "pending_score") > 0)
        add_note(notes, pending);
    return g_string_free(notes, FALSE);
}

static json_t *cell_of(const char *name, const json_t *scored)
{
    return json_pack("{ss sf sf}", "name", name, "score", json_get_number(scored, "score"), "max_score",
                     json_get_number(scored, "max_score"));
}

json_t *terminal_row(const json_t *result)
{
    g_autofree char *name = g_strdelimit(g_strdup(json_get_text(result, "submission")), "\n\t", '?');
    g_autofree char *notes = notes_of(result);
    json_t *row = json_pack("{ss ss}", "submission", name, "notes", notes);
    size_t index = 0;
    const json_t *exercise = NULL;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise)
        json_append_to(row, "cells", cell_of(json_get_text(exercise, "name"), exercise));
    json_append_to(row, "cells", cell_of("Score", result));
    return row;
}

static int column_width(const json_t *column)
{
    return MAX(NARROWEST_COLUMN, (int)strlen(json_get_text(column, "name"))) + 2;
}

static void add_row(GString *out, const TerminalStyle *style, const json_t *row, const json_t *columns, int name_width)
{
    const char *name = json_get_text(row, "submission");
    terminal_add(out, style, NULL, "%s%*s", name, MAX(0, name_width - terminal_width(name)), "");
    size_t index = 0;
    const json_t *column = NULL;
    json_array_foreach (columns, index, column) {
        const json_t *cell = json_find(json_object_get(row, "cells"), "name", json_get_text(column, "name"));
        double score = json_get_number(cell, "score");
        const char *colour = score >= json_get_number(cell, "max_score") ? GREEN : score > 0 ? YELLOW : RED;
        if (cell == NULL)
            terminal_add(out, style, NULL, "%*s", column_width(column), "-");
        else
            terminal_add(out, style, colour, "%*.4g", column_width(column), score);
    }
    const char *notes = json_get_text(row, "notes");
    terminal_add(out, style, NULL, "%s%s\n", notes[0] != '\0' ? "  " : "", notes);
}

char *terminal_table(const json_t *rows, const TerminalStyle *style)
{
    const json_t *columns = NULL;
    int name_width = (int)strlen("Submission");
    size_t index = 0;
    const json_t *item = NULL;
    json_array_foreach (rows, index, item) {
        name_width = CLAMP(terminal_width(json_get_text(item, "submission")), name_width, WIDEST_NAME);
        if (json_array_size(json_object_get(item, "cells")) > json_array_size(columns))
            columns = json_object_get(item, "cells");
    }
    GString *out = g_string_new(NULL);
    terminal_add(out, style, BOLD, "%-*s", name_width, "Submission");
    json_array_foreach (columns, index, item)
        terminal_add(out, style, BOLD, "%*s", column_width(item), json_get_text(item, "name"));
    g_string_append_c(out, '\n');
    terminal_add(out, style, FAINT, "%-*s", name_width, "out of");
    json_array_foreach (columns, index, item)
        terminal_add(out, style, FAINT, "%*.4g", column_width(item), json_get_number(item, "max_score"));
    g_string_append_c(out, '\n');
    json_array_foreach (rows, index, item)
        add_row(out, style, item, columns, name_width);
    return g_string_free(out, FALSE);
}
