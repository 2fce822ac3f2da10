#include "report/html.h"
#include "report/pages.h"

#include <math.h>

enum {
    BINS = 10,
    MOST_FAULTS = 10,
    MOST_PAIRS = 10,
    LONGEST_OPEN_LIST = 6
};

static const json_t *summary_of(const json_t *entry)
{
    return json_object_get(entry, "summary");
}

/* Sorted, one for each student who handed something in. */
static GArray *scores_of(const json_t *document)
{
    GArray *scores = g_array_new(FALSE, FALSE, sizeof(double));
    size_t index;
    const json_t *student;
    json_array_foreach (json_object_get(document, "students"), index, student) {
        double score = json_get_number(summary_of(student), "score");
        if (!json_text_is(student, "status", "missing") && json_text_is(summary_of(student), "status", "graded"))
            g_array_append_val(scores, score);
    }
    g_array_sort(scores, compare_doubles);
    return scores;
}

static void add_tile(GString *html, double number, const char *label)
{
    html_add(html, "<li><strong>%g</strong> %s</li>", round(number * 100) / 100, label);
}

static void add_scores(GString *html, const json_t *document)
{
    g_autoptr(GArray) sorted = scores_of(document);
    const double *scores = (const double *)sorted->data;
    guint count = sorted->len;
    double maximum = json_get_number(document, "max_score");
    guint bins[BINS] = {0};
    guint tallest = 1;
    double sum = 0;
    for (guint i = 0; i < count; i++) {
        int bin = maximum > 0 ? CLAMP((int)(scores[i] / maximum * BINS + 1e-9), 0, BINS - 1) : 0;
        bins[bin]++;
        tallest = MAX(tallest, bins[bin]);
        sum += scores[i];
    }
    html_add(html, "<section id=\"scores\" class=\"scores\"><ul class=\"tiles\">");
    add_tile(html, count, "graded");
    add_tile(html, (double)json_array_size(json_object_get(document, "students")) - count, "missing or not graded");
    if (count > 0) {
        g_autofree char *median = g_strdup_printf("median, of %g", maximum);
        add_tile(html, (scores[(count - 1) / 2] + scores[count / 2]) / 2, median);
        add_tile(html, sum / count, "mean");
    }
    html_add(html, "</ul>\n<figure><ol class=\"histogram\">");
    for (int bin = 0; bin < BINS; bin++)
        html_add(html,
                 "<li title=\"%u from %g to %g\"><span class=\"count\">%.0u</span>"
                 "<span class=\"bar\" style=\"height:%upx\"></span><span class=\"from\">%g</span></li>",
                 bins[bin], maximum * bin / BINS, maximum * (bin + 1) / BINS, bins[bin],
                 (100 * bins[bin] + tallest - 1) / tallest, maximum * bin / BINS);
    html_add(html, "</ol><figcaption>Students by score; the last bar includes %g.</figcaption></figure></section>\n",
             maximum);
}

/* A new, empty item in the list of things to look at that has this heading. */
static GString *new_item(GPtrArray *headings, GPtrArray *lists, const char *heading)
{
    guint index = 0;
    if (!g_ptr_array_find_with_equal_func(headings, heading, g_str_equal, &index)) {
        index = headings->len;
        g_ptr_array_add(headings, (char *)heading);
        g_ptr_array_add(lists, g_ptr_array_new());
    }
    GString *item = g_string_new(NULL);
    g_ptr_array_add(lists->pdata[index], item);
    return item;
}

static void gather_attention(GPtrArray *headings, GPtrArray *lists, const json_t *document)
{
    size_t index;
    const json_t *entry;
    json_array_foreach (json_object_get(document, "summaries"), index, entry) {
        const json_t *flags = json_object_get(entry, "flags");
        for (size_t i = 0; i < json_array_size(flags); i++) {
            const json_t *flag = json_array_get(flags, i);
            GString *item = new_item(headings, lists, "Flags to judge");
            html_add_link(item, entry, json_get_text(flag, "exercise"), text_of(entry, "who"));
            html_add(item, ": <code>%s</code> %s", text_of(flag, "exercise"), text_of(flag, "message"));
            const json_t *mark = json_find(json_object_get(entry, "marks"), "item", text_of(flag, "exercise"));
            if (mark != NULL)
                html_add(item, " <em>Marked %g: %s</em>", json_get_number(mark, "points"), text_of(mark, "reason"));
        }
        double pending = json_get_number(entry, "pending_score");
        if (pending > 0) {
            GString *item = new_item(headings, lists, "Waiting for a mark");
            html_add_link(item, entry, NULL, text_of(entry, "who"));
            html_add(item, ": %g point%s", pending, plural(pending));
        }
        if (json_object_get(entry, "cause") != NULL && json_text_is(entry, "status", "graded")) {
            GString *item = new_item(headings, lists, "Nothing to grade");
            html_add_link(item, entry, NULL, text_of(entry, "who"));
            html_add(item, ": %s", text_of(entry, "cause"));
        }
    }
    json_array_foreach (json_object_get(document, "notices"), index, entry)
        html_add(new_item(headings, lists, text_of(entry, "kind")), "%s", text_of(entry, "message"));
}

static void add_attention(GString *html, const json_t *document)
{
    g_autoptr(GPtrArray) headings = g_ptr_array_new();
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    gather_attention(headings, lists, document);
    html_add(html, "<section id=\"attention\"><h2>Needs a person</h2>\n<div class=\"attention\">");
    if (headings->len == 0)
        html_add(html, "<p class=\"quiet\">Nothing: no flag, no pending mark, nobody missing or doubled.</p>");
    for (guint i = 0; i < headings->len; i++) {
        const GPtrArray *items = lists->pdata[i];
        html_add(html, "<details class=\"card\"%s><summary>%s <span class=\"badge pending\">%u</span></summary><ul>\n",
                 items->len <= LONGEST_OPEN_LIST ? " open" : "", (const char *)headings->pdata[i], items->len);
        for (guint j = 0; j < items->len; j++) {
            g_autofree char *item = g_string_free(items->pdata[j], FALSE);
            g_string_append_printf(html, "<li>%s</li>\n", item);
        }
        html_add(html, "</ul></details>\n");
    }
    html_add(html, "</div></section>\n");
}

static size_t failure_count(const json_t *check)
{
    return json_array_size(json_object_get(check, "failures"));
}

static int by_failures(const void *left, const void *right)
{
    return (int)failure_count(*(json_t *const *)right) - (int)failure_count(*(json_t *const *)left);
}

/* Those that somebody failed, the most failed first. */
static GPtrArray *failed_checks(const json_t *document)
{
    GPtrArray *checks = g_ptr_array_new();
    size_t index;
    json_t *check;
    json_array_foreach (json_object_get(document, "checks"), index, check) {
        if (failure_count(check) > 0)
            g_ptr_array_add(checks, check);
    }
    g_ptr_array_sort(checks, by_failures);
    return checks;
}

static void add_faults(GString *html, const json_t *document, const GPtrArray *failed)
{
    size_t submissions = json_array_size(json_object_get(document, "summaries"));
    html_add(html, "<section id=\"faults\"><h2>Most common faults <small>by the check that they fail</small></h2>\n");
    if (failed->len == 0)
        html_add(html, "<p class=\"quiet\">No check failed.</p>\n");
    for (guint i = 0; i < MIN(failed->len, MOST_FAULTS); i++) {
        const json_t *check = failed->pdata[i];
        html_add(html, "<details class=\"fault\"><summary><span><code>%s</code> %s</span>", text_of(check, "exercise"),
                 text_of(check, "title"));
        html_add_meter(html, (double)failure_count(check), (double)submissions);
        html_add(html, "<span class=\"points\">%zu of %zu fail</span></summary><ul class=\"names\">\n",
                 failure_count(check), submissions);
        size_t index;
        const json_t *summary;
        json_array_foreach (json_object_get(check, "failures"), index, summary) {
            html_add(html, "<li>");
            html_add_link(html, summary, text_of(check, "item"), text_of(summary, "who"));
            html_add(html, "</li>\n");
        }
        html_add(html, "</ul></details>\n");
    }
    html_add(html, "</section>\n");
}

static void add_pass_rates(GString *html, const json_t *document)
{
    html_add(html, "<section id=\"checks\"><h2>Pass rate by check</h2><div class=\"rates\">\n");
    size_t index;
    const json_t *exercise;
    json_array_foreach (json_object_get(document, "exercises"), index, exercise) {
        html_add(html, "<table><caption>%s <span class=\"quiet\">%s</span></caption><tbody>\n",
                 text_of(exercise, "name"), text_of(exercise, "title"));
        size_t position;
        const json_t *check;
        json_array_foreach (json_object_get(document, "checks"), position, check) {
            if (!json_text_is(check, "exercise", text_of(exercise, "name")))
                continue;
            double passed = json_get_number(check, "pass");
            double judged = passed + json_get_number(check, "fail");
            html_add(html, "<tr class=\"%s\"><th scope=\"row\" title=\"%s\">%s</th><td>",
                     passed < judged ? "fails" : "", text_of(check, "item"), text_of(check, "title"));
            html_add_meter(html, passed, judged);
            if (judged > 0)
                html_add(html, "</td><td class=\"number\">%g of %g</td></tr>\n", passed, judged);
            else
                html_add(html, "</td><td class=\"number quiet\">none</td></tr>\n");
        }
        html_add(html, "</tbody></table>\n");
    }
    html_add(html,
             "</div><p class=\"quiet\">Of the submissions that passed or failed the check; those that skipped it, "
             "or that a person marks, are not counted.</p></section>\n");
}

static void add_ranking(GString *html, const json_t *ranking)
{
    const json_t *places = json_object_get(ranking, "places");
    html_add(html, "<section class=\"ranking\"><h2>Top %g <small>%s</small></h2><table><tbody>\n",
             json_get_number(ranking, "top"), text_of(ranking, "title"));
    size_t index;
    const json_t *place;
    json_array_foreach (places, index, place) {
        if (!json_is_true(json_object_get(place, "is_top")))
            continue;
        html_add(html, "<tr><td class=\"rank\">%g</td><th scope=\"row\">", json_get_number(place, "rank"));
        html_add_link(html, summary_of(place), NULL, text_of(summary_of(place), "who"));
        html_add(html, "</th><td class=\"number\">%g</td></tr>\n", json_get_number(place, "value"));
    }
    html_add(html,
             "</tbody></table><p class=\"quiet\">The unit is: %s. Equal values share a place. "
             "<a href=\"ranking.csv\">ranking.csv</a> has every entry (%zu).</p></section>\n",
             text_of(json_array_get(places, 0), "unit"), json_array_size(places));
}

static void add_similar(GString *html, const json_t *pairs)
{
    html_add(html, "<section id=\"similar\"><h2>Similar code</h2><table><tbody>\n");
    for (size_t i = 0; i < MIN(json_array_size(pairs), MOST_PAIRS); i++) {
        const json_t *pair = json_array_get(pairs, i);
        const json_t *sides = json_object_get(pair, "sides");
        html_add(html, "<tr><th scope=\"row\"><a href=\"" SIMILARITY_PAGE "#pair-%zu\">%s and %s</a></th><td>", i + 1,
                 text_of(summary_of(json_array_get(sides, 0)), "who"),
                 text_of(summary_of(json_array_get(sides, 1)), "who"));
        html_add_meter(html, json_get_number(pair, "percent"), 100);
        html_add(html, "</td><td class=\"number\">%g%%</td></tr>\n", json_get_number(pair, "percent"));
    }
    html_add(html, "</tbody></table><p class=\"quiet\">%s</p></section>\n",
             json_array_size(pairs) > 0 ? "The share of their own code that two submissions have in common, starter "
                                          "code aside. It is evidence to read, and changes no score."
                                        : "No two submissions share much of their own code.");
}

char *class_page(const json_t *document, GError **error)
{
    g_autoptr(GString) html = g_string_new(NULL);
    g_autoptr(GPtrArray) failed = failed_checks(document);
    const json_t *similar = json_object_get(document, "similar");
    html_add(html,
             "<header><div><h1>%s</h1><nav aria-label=\"Sections\"><a href=\"#attention\">Needs a person</a>"
             "<a href=\"#faults\">Faults</a><a href=\"#students\">Students</a>",
             text_of(document, "title"));
    if (similar != NULL)
        html_add(html, "<a href=\"#similar\">Similar code</a>");
    html_add(html, "<a href=\"#checks\">Checks</a><a href=\"grades.csv\">grades.csv</a></nav></div></header>\n");
    add_scores(html, document);
    add_attention(html, document);
    add_faults(html, document, failed);
    html_add_student_table(html, document, failed);
    const json_t *rankings = json_object_get(document, "rankings");
    for (size_t i = 0; i < json_array_size(rankings); i++)
        add_ranking(html, json_array_get(rankings, i));
    if (similar != NULL)
        add_similar(html, similar);
    add_pass_rates(html, document);
    return html_page(text_of(document, "title"), html, "class.js", error);
}
