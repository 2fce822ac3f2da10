#include "report/html.h"
#include "report/pages.h"

static const char *status_word(const json_t *check)
{
    static const char *const words[][2] = {
        {"pass", "Passed"}, {"fail", "Failed"}, {"skip", "Skipped"}, {"pending", "Waiting"}, {"note", "Note"}};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (json_text_is(check, "status", words[i][0]))
            return words[i][1];
    }
    return "Not graded";
}

static void add_badge(GString *html, const json_t *check)
{
    html_add(html, "<span class=\"badge %s\">%s</span>", text_of(check, "status"), status_word(check));
}

static void add_points(GString *html, const json_t *scored)
{
    if (json_get_number(scored, "max_score") > 0)
        html_add(html, "<span class=\"points\">%g of %g</span>", json_get_number(scored, "score"),
                 json_get_number(scored, "max_score"));
}

static void add_prose(GString *html, const char *label, const json_t *check, const char *key)
{
    if (*text_of(check, key) != '\0')
        html_add(html, "<dt>%s</dt><dd class=\"prose\">%s</dd>\n", label, text_of(check, key));
}

static void add_verbatim(GString *html, const char *label, const json_t *check, const char *key)
{
    if (json_object_get(check, key) != NULL)
        html_add(html, "<dt>%s</dt><dd><pre class=\"%s\">\n%s</pre></dd>\n", label, key, text_of(check, key));
}

static void add_steps(GString *html, const json_t *check)
{
    const json_t *steps = json_object_get(check, "steps");
    const json_t *failing = json_object_get(check, "failing_step");
    if (json_array_size(steps) == 0)
        return;
    html_add(html, "<dt>Steps</dt><dd><ol class=\"steps\">");
    for (size_t i = 0; i < json_array_size(steps); i++) {
        const char *step = json_string_value(json_array_get(steps, i));
        bool names_thread = step != NULL && g_ascii_isdigit(step[0]) && step[1] == ':';
        html_add(html, "<li>%s<code>%s</code>", names_thread ? "thread " : "", step != NULL ? step : "");
        if (failing != NULL && json_integer_value(failing) == (json_int_t)i)
            html_add(html, " <strong>\u2190 goes wrong here</strong>");
        html_add(html, "</li>");
    }
    html_add(html, "</ol></dd>\n");
}

static void add_drawing(GString *html, const char *label, const json_t *data, void (*draw)(GString *, const json_t *))
{
    g_autoptr(GString) drawing = g_string_new(NULL);
    if (json_object_size(data) + json_array_size(data) > 0)
        draw(drawing, data);
    if (drawing->len > 0)
        g_string_append_printf(html, "<dt>%s</dt><dd>%s</dd>\n", label, drawing->str);
}

static void add_remarks(GString *html, const json_t *check)
{
    const json_t *remarks = json_object_get(check, "remarks");
    for (size_t i = 0; i < json_array_size(remarks); i++) {
        const char *remark = json_string_value(json_array_get(remarks, i));
        html_add(html, "<p class=\"aside prose\">Remark, at no cost: %s</p>", remark != NULL ? remark : "");
    }
}

static void add_failure(GString *html, const json_t *exercise, const json_t *check)
{
    html_add(html, "<article class=\"card %s\" id=\"%s/%s\"><h3 class=\"line\">", text_of(check, "status"),
             text_of(exercise, "name"), text_of(check, "id"));
    add_badge(html, check);
    html_add(html, "<span>%s</span>", text_of(check, "title"));
    add_points(html, check);
    html_add(html, "</h3>\n<dl>\n");
    add_prose(html, "Rule", check, "rule");
    add_prose(html, "Found", check, "message");
    add_prose(html, "Marked", check, "marked");
    add_steps(html, check);
    add_verbatim(html, "Expected", check, "expected");
    add_verbatim(html, "Yours", check, "actual");
    add_drawing(html, "Heap", json_object_get(check, "heap"), html_add_heap_map);
    add_drawing(html, "Threads", json_object_get(check, "story"), html_add_lanes);
    add_prose(html, "Hint", check, "hint");
    add_verbatim(html, "Log", check, "log");
    if (json_object_get(check, "reproducer") != NULL)
        html_add(html, "<dt>Input</dt><dd><code>%s</code><pre class=\"reproducer\">\n%s</pre></dd>\n",
                 text_of(check, "reproducer_file"), text_of(check, "reproducer"));
    add_verbatim(html, "Try it", check, "command");
    add_verbatim(html, "Replay", check, "replay");
    html_add(html, "</dl>");
    add_remarks(html, check);
    html_add(html, "</article>\n");
}

/* A check that a person marked down has no evidence to show. */
static bool is_failure(const json_t *check)
{
    return (json_text_is(check, "status", "fail") || json_text_is(check, "status", "error")) &&
           (json_object_get(check, "marked") == NULL || json_object_get(check, "message") != NULL);
}

static bool is_plain_pass(const json_t *check)
{
    return json_text_is(check, "status", "pass") && json_object_get(check, "marked") == NULL &&
           json_object_get(check, "metric") == NULL && json_array_size(json_object_get(check, "remarks")) == 0;
}

static void add_list(GString *html, const json_t *exercise, bool of_plain_passes)
{
    html_add(html, "<ul class=\"checks\">\n");
    const char *group = "";
    const char *said = "";
    size_t index;
    const json_t *check;
    json_array_foreach (json_object_get(exercise, "checks"), index, check) {
        if (is_failure(check) || is_plain_pass(check) != of_plain_passes)
            continue;
        if (*text_of(check, "group") != '\0' && !g_str_equal(group, text_of(check, "group")))
            html_add(html, "<li class=\"group\">%s</li>\n", text_of(check, "group"));
        group = text_of(check, "group");
        html_add(html, "<li><div class=\"line\">");
        add_badge(html, check);
        html_add(html, "<span>%s</span>", text_of(check, "title"));
        add_points(html, check);
        html_add(html, "</div>");
        /* One cause often skips many checks in a row. */
        const char *why = text_of(check, json_object_get(check, "marked") != NULL ? "marked" : "message");
        if (*why != '\0' && !g_str_equal(why, said))
            html_add(html, "<p class=\"aside prose\">%s</p>", why);
        said = why;
        const json_t *metric = json_object_get(check, "metric");
        if (metric != NULL)
            html_add(html, "<p class=\"aside\">Measured: %g %s</p>", json_get_number(metric, "value"),
                     text_of(metric, "unit"));
        add_remarks(html, check);
        html_add(html, "</li>\n");
    }
    html_add(html, "</ul>\n");
}

static void add_exercise(GString *html, const json_t *exercise)
{
    html_add(html, "<section id=\"%s\"><h2 class=\"line\"><span>%s <small>%s</small></span>", text_of(exercise, "name"),
             text_of(exercise, "name"), text_of(exercise, "title"));
    add_points(html, exercise);
    html_add(html, "</h2>\n");
    guint passed = 0;
    size_t index;
    const json_t *check;
    json_array_foreach (json_object_get(exercise, "checks"), index, check) {
        if (is_failure(check))
            add_failure(html, exercise, check);
        passed += is_plain_pass(check);
    }
    if (passed > 0) {
        html_add(html, "<details class=\"passed\"><summary>%u check%s passed</summary>", passed, plural(passed));
        add_list(html, exercise, true);
        html_add(html, "</details>");
    }
    add_list(html, exercise, false);
    html_add(html, "</section>\n");
}

static void add_overview(GString *html, const json_t *result)
{
    html_add(html, "<table class=\"overview\"><tbody>\n");
    size_t index;
    const json_t *entry;
    json_array_foreach (json_object_get(result, "exercises"), index, entry) {
        html_add(html, "<tr><th scope=\"row\"><a href=\"#%s\">%s</a> <span class=\"quiet\">%s</span></th><td>",
                 text_of(entry, "name"), text_of(entry, "name"), text_of(entry, "title"));
        html_add_meter(html, json_get_number(entry, "score"), json_get_number(entry, "max_score"));
        html_add(html, "</td><td class=\"number\">%g of %g</td></tr>\n", json_get_number(entry, "score"),
                 json_get_number(entry, "max_score"));
    }
    json_array_foreach (json_object_get(result, "adjustments"), index, entry)
        html_add(html, "<tr><th scope=\"row\" colspan=\"2\">%s</th><td class=\"number\">%+g</td></tr>\n",
                 text_of(entry, "reason"), json_get_number(entry, "points"));
    html_add(html, "</tbody></table>\n");
    if (json_object_get(result, "marks_note") != NULL)
        html_add(html, "<p class=\"quiet\">%s</p>\n", text_of(result, "marks_note"));
}

static void add_packaging(GString *html, const json_t *result)
{
    bool is_open = false;
    size_t index;
    const json_t *finding;
    json_array_foreach (json_object_get(result, "packaging"), index, finding) {
        if (json_text_is(finding, "status", "pass"))
            continue;
        if (!is_open)
            html_add(html, "<section><h2>How it was handed in</h2><ul class=\"checks\">\n");
        is_open = true;
        html_add(html, "<li><div class=\"line\">");
        add_badge(html, finding);
        html_add(html, "<span class=\"prose\">%s</span></div></li>\n", text_of(finding, "message"));
    }
    if (is_open)
        html_add(html, "</ul></section>\n");
}

char *student_page(const json_t *result, GError **error)
{
    g_autoptr(GString) html = g_string_new(NULL);
    bool is_graded = json_text_is(result, "status", "graded");
    html_add(html, "<header><div><h1>%s</h1><p class=\"quiet\">%s</p></div>", text_of(result, "title"),
             text_of(result, "submission"));
    if (is_graded)
        html_add(html, "<p class=\"score\"><strong>%g</strong> of %g</p>", json_get_number(result, "score"),
                 json_get_number(result, "max_score"));
    html_add(html, "</header>\n");
    if (!is_graded)
        html_add(html, "<p class=\"callout\">The grader failed, through no fault of this submission. It has no score "
                       "until it is graded again.</p>\n");
    if (json_object_get(result, "cause") != NULL)
        html_add(html, "<p class=\"callout fail prose\">%s</p>\n", text_of(result, "cause"));
    double pending = json_get_number(result, "pending_score");
    if (pending > 0)
        html_add(html, "<p class=\"callout\">Still to be marked by the course staff: %g point%s.</p>\n", pending,
                 plural(pending));
    add_overview(html, result);
    add_packaging(html, result);
    size_t index;
    const json_t *exercise;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise)
        add_exercise(html, exercise);
    g_autofree char *title = g_strdup_printf("%s: %s", text_of(result, "submission"), text_of(result, "title"));
    return html_page(title, html, NULL, error);
}
