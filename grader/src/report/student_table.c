/* The class page's table. It is whole without a script; class.js adds sorting and filtering. */
#include "report/html.h"

static void add_controls(GString *html, const GPtrArray *failed)
{
    html_add(html, "<div class=\"controls\" hidden><label>Find <input id=\"find\" type=\"search\" "
                   "placeholder=\"name, id or file\"></label>\n<label>Show <select id=\"show\">"
                   "<option value=\"\">everyone</option><option value=\"missing\">missing</option>"
                   "<option value=\"late\">late</option><option value=\"pending\">waiting for a mark</option>"
                   "<option value=\"flagged\">flagged</option><option value=\"marked\">marked by staff</option>"
                   "<option value=\"unknown\">not on the roster</option><option value=\"error\">not graded</option>"
                   "<optgroup label=\"Who failed\">\n");
    for (guint i = 0; i < failed->len; i++)
        html_add(html, "<option value=\"%s\">%s: %s</option>\n", text_of(failed->pdata[i], "item"),
                 text_of(failed->pdata[i], "exercise"), text_of(failed->pdata[i], "title"));
    html_add(html, "</optgroup></select></label> <output id=\"shown\" class=\"quiet\"></output></div>\n");
}

static void add_note(GString *notes, GString *tags, const char *tag, const char *style, const char *text)
{
    g_string_append_printf(tags, " %s", tag);
    html_add(notes, "<span class=\"badge %s\">%s</span> ", style, text);
}

static void describe(const json_t *student, GString *notes, GString *tags)
{
    const json_t *summary = json_object_get(student, "summary");
    double days_late = json_get_number(summary, "days_late");
    g_autofree char *late = g_strdup_printf("%g day%s late", days_late, plural(days_late));
    if (json_text_is(student, "status", "missing"))
        add_note(notes, tags, "missing", "fail", "missing");
    if (json_text_is(student, "status", "unknown"))
        add_note(notes, tags, "unknown", "pending", "not on the roster");
    if (json_text_is(summary, "status", "error"))
        add_note(notes, tags, "error", "error", "not graded");
    if (days_late > 0)
        add_note(notes, tags, "late", "pending", late);
    if (json_array_size(json_object_get(summary, "flags")) > 0)
        add_note(notes, tags, "flagged", "fail", "flagged");
    if (json_get_number(summary, "pending_score") > 0)
        add_note(notes, tags, "pending", "pending", "waiting");
    if (json_array_size(json_object_get(summary, "marks")) > 0)
        add_note(notes, tags, "marked", "skip", "marked");
    if (json_array_size(json_object_get(summary, "members")) > 1)
        add_note(notes, tags, "team", "skip", "team");
    const char *item;
    json_t *outcome;
    json_object_foreach (json_object_get(summary, "unpassed"), item, outcome) {
        if (json_text_is(outcome, "status", "fail") && json_object_get(summary, "cause") == NULL)
            g_string_append_printf(tags, " %s", item);
    }
}

static void add_score(GString *html, const json_t *scored, const char *style)
{
    bool is_short = json_get_number(scored, "score") < json_get_number(scored, "max_score");
    if (scored != NULL)
        html_add(html, "<td class=\"number %s%s\">%g</td>", style, is_short ? " short" : "",
                 json_get_number(scored, "score"));
    else
        html_add(html, "<td class=\"number %s\"></td>", style);
}

static void add_row(GString *html, const json_t *student, const json_t *exercises)
{
    const json_t *summary = json_object_get(student, "summary");
    const json_t *scored = json_text_is(summary, "status", "graded") ? summary : NULL;
    g_autoptr(GString) notes = g_string_new(NULL);
    g_autoptr(GString) tags = g_string_new(NULL);
    describe(student, notes, tags);
    html_add(html, "<tr data-tags=\"%s\" data-file=\"%s\"><th scope=\"row\">", tags->str,
             text_of(summary, "submission"));
    html_add_link(html, summary, NULL, text_of(student, json_object_get(student, "name") != NULL ? "name" : "id"));
    html_add(html, "</th><td class=\"detail\">%s</td>", text_of(student, "id"));
    add_score(html, scored, "total");
    for (size_t i = 0; i < json_array_size(exercises); i++) {
        const char *name = text_of(json_array_get(exercises, i), "name");
        add_score(html, json_find(json_object_get(scored, "exercises"), "name", name), "detail");
    }
    g_string_append_printf(html, "<td>%s</td></tr>\n", notes->str);
}

void html_add_student_table(GString *html, const json_t *document, const GPtrArray *failed)
{
    const json_t *all_exercises = json_object_get(document, "exercises");
    const json_t *exercises = json_array_size(all_exercises) > 1 ? all_exercises : NULL;
    html_add(html, "<section id=\"students\"><h2>Students</h2>\n");
    add_controls(html, failed);
    html_add(html, "<div class=\"scroll\"><table class=\"students\"><thead><tr><th scope=\"col\">Student</th>"
                   "<th scope=\"col\" class=\"detail\">Id</th><th scope=\"col\" class=\"number\">Score</th>");
    for (size_t i = 0; i < json_array_size(exercises); i++)
        html_add(html, "<th scope=\"col\" class=\"number detail\">%s</th>",
                 text_of(json_array_get(exercises, i), "name"));
    html_add(html, "<th scope=\"col\">Notes</th></tr></thead><tbody>\n");
    size_t index;
    const json_t *student;
    json_array_foreach (json_object_get(document, "students"), index, student)
        add_row(html, student, exercises);
    html_add(html, "</tbody></table></div></section>\n");
}
