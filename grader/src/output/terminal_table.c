/* The class as a table. */
#include "output/terminal_text.h"

#include "results/waiting.h"

enum {
    NARROWEST_COLUMN = 5,
    WIDEST_NAME = 48
};

static char *notes_of(const Summary *summary)
{
    g_autoptr(GPtrArray) notes = texts_new();
    if (summary->status == RESULT_ERROR)
        texts_add(notes, "NOT GRADED: the grader failed");
    else if (summary->is_unread)
        texts_add(notes, "not read");
    else if (summary->cause != NULL)
        texts_add(notes, "nothing to grade");
    else if (summary->badly_packed)
        texts_add(notes, "packaging");
    if (summary->adjustments->len > 0)
        texts_add(notes, "adjusted");
    if (summary->flags->len > 0)
        texts_add(notes, "flagged");
    if (summary->pending_score > 0)
        texts_add(notes, "%g pending", summary->pending_score);
    return texts_join(notes, ", ");
}

static int column_width(const char *heading)
{
    return MAX(NARROWEST_COLUMN, (int)strlen(heading)) + 2;
}

static void add_cell(GString *out, const TerminalStyle *style, const Summary *summary, const ExerciseScore *cell)
{
    const char *colour = cell->score >= cell->max_score ? GREEN : cell->score > 0 ? YELLOW : RED;
    if (summary->status == RESULT_ERROR || (summary->is_unread && summary_awaits_person(summary)))
        terminal_add(out, style, NULL, "%*s", column_width(cell->name), "-");
    else
        terminal_add(out, style, colour, "%*.4g", column_width(cell->name), cell->score);
}

static void add_row(GString *out, const TerminalStyle *style, const Summary *summary, int name_width)
{
    g_autofree char *name = g_strdelimit(g_strdup(summary->submission), "\n\t", '?');
    g_autofree char *notes = notes_of(summary);
    terminal_add(out, style, NULL, "%s%*s", name, MAX(0, name_width - terminal_width(name)), "");
    FOR_EACH (const ExerciseScore, exercise, summary->exercises)
        add_cell(out, style, summary, exercise);
    add_cell(out, style, summary, &(ExerciseScore){"Score", summary->score, summary->max_score, false});
    terminal_add(out, style, NULL, "%s%s\n", notes[0] != '\0' ? "  " : "", notes);
}

char *terminal_table(const GPtrArray *summaries, const TerminalStyle *style)
{
    const Summary *first = summaries->pdata[0];
    int name_width = (int)strlen("Submission");
    FOR_EACH (const Summary, summary, summaries)
        name_width = CLAMP(terminal_width(summary->submission), name_width, WIDEST_NAME);
    GString *out = g_string_new(NULL);
    terminal_add(out, style, BOLD, "%-*s", name_width, "Submission");
    FOR_EACH (const ExerciseScore, exercise, first->exercises)
        terminal_add(out, style, BOLD, "%*s", column_width(exercise->name), exercise->name);
    terminal_add(out, style, BOLD, "%*s", column_width("Score"), "Score");
    terminal_add(out, style, FAINT, "\n%-*s", name_width, "out of");
    FOR_EACH (const ExerciseScore, exercise, first->exercises)
        terminal_add(out, style, FAINT, "%*.4g", column_width(exercise->name), exercise->max_score);
    terminal_add(out, style, FAINT, "%*.4g", column_width("Score"), first->max_score);
    g_string_append_c(out, '\n');
    FOR_EACH (const Summary, summary, summaries)
        add_row(out, style, summary, name_width);
    return g_string_free(out, FALSE);
}
