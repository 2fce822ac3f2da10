/* The class page's table. It is whole without a script; class.js adds sorting and filtering. */
#include "output/html.h"

static void add_controls(GString *html, const GPtrArray *failed)
{
    html_add(html, "<div class=\"controls\" hidden><label>Find <input id=\"find\" type=\"search\" "
                   "placeholder=\"name, id or file\"></label>\n<label>Show <select id=\"show\">"
                   "<option value=\"\">everyone</option><option value=\"missing\">missing</option>"
                   "<option value=\"late\">late</option><option value=\"pending\">waiting for a mark</option>"
                   "<option value=\"flagged\">flagged</option><option value=\"marked\">marked by staff</option>"
                   "<option value=\"unknown\">not on the roster</option><option value=\"error\">not graded</option>"
                   "<optgroup label=\"Who failed\">\n");
    FOR_EACH (const CheckStatistics, check, failed)
        html_add(html, "<option value=\"%s\">%s: %s</option>\n", check->item, check->exercise->name,
                 check->check->title);
    html_add(html, "</optgroup></select></label> <output id=\"shown\" class=\"quiet\"></output></div>\n");
}

static void add_note(GString *notes, GString *tags, const char *tag, const char *style, const char *text)
{
    g_string_append_printf(tags, " %s", tag);
    html_add(notes, "<span class=\"badge %s\">%s</span> ", style, text);
}

static void describe(const StudentRow *student, GString *notes, GString *tags)
{
    const Summary *summary = student->summary;
    if (student->status == ROW_MISSING)
        add_note(notes, tags, "missing", "fail", "missing");
    if (student->status == ROW_UNKNOWN)
        add_note(notes, tags, "unknown", "pending", "not on the roster");
    if (summary != NULL ? summary->unfinished : student->status == ROW_UNFINISHED)
        add_note(notes, tags, "error", "error", "unfinished");
    if (summary == NULL)
        return;
    g_autofree char *late =
        g_strdup_printf("%d day%s late", (int)summary->days_late, plural((double)summary->days_late));
    if (summary->status == RESULT_ERROR)
        add_note(notes, tags, "error", "error", "not graded");
    if (summary->days_late > 0)
        add_note(notes, tags, "late", "pending", late);
    if (summary->flags->len > 0)
        add_note(notes, tags, "flagged", "fail", "flagged");
    if (summary->pending_score > 0)
        add_note(notes, tags, "pending", "pending", "waiting");
    if (summary->marks->len > 0)
        add_note(notes, tags, "marked", "skip", "marked");
    if (summary->members->len > 1)
        add_note(notes, tags, "team", "skip", "team");
    FOR_EACH (const Shortfall, shortfall, summary->unpassed) {
        if (shortfall->status == SHORTFALL_FAIL && summary->cause == NULL)
            g_string_append_printf(tags, " %s", shortfall->item);
    }
}

static void add_score(GString *html, const ExerciseScore *scored, const char *style)
{
    if (scored != NULL)
        html_add(html, "<td class=\"number %s%s\">%g</td>", style, scored->score < scored->max_score ? " short" : "",
                 scored->score);
    else
        html_add(html, "<td class=\"number %s\"></td>", style);
}

static void add_row(GString *html, const StudentRow *student, const Assignment *assignment)
{
    const Summary *summary = student->summary;
    g_autoptr(GString) notes = g_string_new(NULL);
    g_autoptr(GString) tags = g_string_new(NULL);
    describe(student, notes, tags);
    html_add(html, "<tr data-tags=\"%s\" data-file=\"%s\"><th scope=\"row\">", tags->str,
             summary != NULL && summary->submission != NULL ? summary->submission : "");
    html_add_link(html, summary != NULL ? summary->page : NULL, NULL, student->name ? student->name : student->id);
    html_add(html, "</th><td class=\"detail\">%s</td>", student->id);
    bool shows_scores = summary != NULL && student->status != ROW_WAITING;
    add_score(html,
              shows_scores && summary_has_score(summary)
                  ? &(ExerciseScore){NULL, summary->score, summary->max_score, false}
                  : NULL,
              "total");
    FOR_EACH_EXERCISE (exercise, assignment) {
        if (assignment->exercises_count > 1)
            add_score(html, shows_scores ? summary_exercise(summary, exercise->name) : NULL, "detail");
    }
    g_string_append_printf(html, "<td>%s</td></tr>\n", notes->str);
}

void html_add_student_table(GString *html, const ClassResults *results, const GPtrArray *failed)
{
    html_add(html, "<section id=\"students\"><h2>Students</h2>\n");
    add_controls(html, failed);
    html_add(html, "<div class=\"scroll\"><table class=\"students\"><thead><tr><th scope=\"col\">Student</th>"
                   "<th scope=\"col\" class=\"detail\">Id</th><th scope=\"col\" class=\"number\">Score</th>");
    FOR_EACH_EXERCISE (exercise, results->assignment) {
        if (results->assignment->exercises_count > 1)
            html_add(html, "<th scope=\"col\" class=\"number detail\">%s</th>", exercise->name);
    }
    html_add(html, "<th scope=\"col\">Notes</th></tr></thead><tbody>\n");
    FOR_EACH (const StudentRow, student, results->students)
        add_row(html, student, results->assignment);
    html_add(html, "</tbody></table></div></section>\n");
}
