#include "output/html.h"
#include "output/pages.h"

#include <math.h>

enum {
    BINS = 10,
    MOST_FAULTS = 10,
    LONGEST_OPEN_LIST = 6
};

/* Sorted, one for each student whose work could be read. */
static GArray *scores_of(const ClassResults *results)
{
    GArray *scores = g_array_new(FALSE, FALSE, sizeof(double));
    FOR_EACH (const StudentRow, student, results->students) {
        if (student->status != ROW_MISSING && student->status != ROW_WAITING && summary_has_score(student->summary))
            g_array_append_val(scores, student->summary->score);
    }
    g_array_sort(scores, compare_doubles);
    return scores;
}

static void add_tile(GString *html, double number, const char *label)
{
    html_add(html, "<li><strong>%g</strong> %s</li>", round(number * 100) / 100, label);
}

static void add_scores(GString *html, const ClassResults *results)
{
    g_autoptr(GArray) sorted = scores_of(results);
    const double *scores = (const double *)sorted->data;
    guint count = sorted->len;
    double maximum = results->max_score;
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
    add_tile(html, results->students->len - count, "missing or not graded");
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

static void gather_attention(GPtrArray *headings, GPtrArray *lists, const ClassResults *results)
{
    FOR_EACH (const Summary, summary, results->summaries) {
        FOR_EACH (const Flag, flag, summary->flags) {
            GString *item = new_item(headings, lists, "Flags to judge");
            html_add_link(item, summary->page, flag->exercise, summary->who);
            html_add(item, ": <code>%s</code> %s", flag->exercise, flag->message);
            const Mark *mark = records_find(summary->marks, flag->exercise);
            if (mark != NULL)
                html_add(item, " <em>Marked %g: %s</em>", mark->points, mark->reason);
        }
        if (summary->pending_score > 0) {
            GString *item = new_item(headings, lists, "Waiting for a mark");
            html_add_link(item, summary->page, NULL, summary->who);
            html_add(item, ": %g point%s", summary->pending_score, plural(summary->pending_score));
        }
        if (summary->cause != NULL && summary->status == RESULT_GRADED && !summary->is_unread) {
            GString *item = new_item(headings, lists, "Nothing to grade");
            html_add_link(item, summary->page, NULL, summary->who);
            html_add(item, ": %s", summary->cause);
        }
    }
    FOR_EACH (const Notice, notice, results->notices) {
        GString *item = new_item(headings, lists, notice->kind);
        html_add(item, "%s%s", notice->message, notice->page != NULL ? " " : "");
        html_add_link(item, notice->page, NULL, notice->page != NULL ? "(report)" : "");
    }
}

static void add_attention(GString *html, const ClassResults *results)
{
    g_autoptr(GPtrArray) headings = g_ptr_array_new();
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    gather_attention(headings, lists, results);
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

static int by_failures(const void *left, const void *right)
{
    return (int)(*(CheckStatistics *const *)right)->failures->len -
           (int)(*(CheckStatistics *const *)left)->failures->len;
}

/* Those that somebody failed, the most failed first. */
static GPtrArray *failed_checks(const GPtrArray *statistics)
{
    GPtrArray *checks = g_ptr_array_new();
    FOR_EACH (CheckStatistics, check, statistics) {
        if (check->failures->len > 0)
            g_ptr_array_add(checks, check);
    }
    g_ptr_array_sort(checks, by_failures);
    return checks;
}

static void add_faults(GString *html, const GPtrArray *summaries, const GPtrArray *failed)
{
    guint submissions = 0;
    FOR_EACH (const Summary, summary, summaries)
        submissions += !summary->is_unread;
    html_add(html, "<section id=\"faults\"><h2>Most common faults <small>by the check that they fail</small></h2>\n");
    if (failed->len == 0)
        html_add(html, "<p class=\"quiet\">No check failed.</p>\n");
    for (guint i = 0; i < MIN(failed->len, MOST_FAULTS); i++) {
        const CheckStatistics *check = failed->pdata[i];
        html_add(html, "<details class=\"fault\"><summary><span><code>%s</code> %s</span>", check->exercise->name,
                 check->check->title);
        html_add_meter(html, check->failures->len, submissions);
        html_add(html, "<span class=\"points\">%u of %u fail</span></summary><ul class=\"names\">\n",
                 check->failures->len, submissions);
        FOR_EACH (const Summary, summary, check->failures) {
            html_add(html, "<li>");
            html_add_link(html, summary->page, check->item, summary->who);
            html_add(html, "</li>\n");
        }
        html_add(html, "</ul></details>\n");
    }
    html_add(html, "</section>\n");
}

static void add_pass_rate(GString *html, const CheckStatistics *check)
{
    guint judged = check->passes + check->failures->len;
    html_add(html, "<tr class=\"%s\"><th scope=\"row\" title=\"%s\">%s</th><td>", check->passes < judged ? "fails" : "",
             check->item, check->check->title);
    html_add_meter(html, check->passes, judged);
    if (judged > 0)
        html_add(html, "</td><td class=\"number\">%u of %u</td></tr>\n", check->passes, judged);
    else
        html_add(html, "</td><td class=\"number quiet\">none</td></tr>\n");
}

static void add_pass_rates(GString *html, const Assignment *assignment, const GPtrArray *statistics)
{
    html_add(html, "<section id=\"checks\"><h2>Pass rate by check</h2><div class=\"rates\">\n");
    FOR_EACH_EXERCISE (exercise, assignment) {
        html_add(html, "<table><caption>%s <span class=\"quiet\">%s</span></caption><tbody>\n", exercise->name,
                 exercise->title);
        FOR_EACH (const CheckStatistics, check, statistics) {
            if (check->exercise == exercise)
                add_pass_rate(html, check);
        }
        html_add(html, "</tbody></table>\n");
    }
    html_add(html,
             "</div><p class=\"quiet\">Of the submissions that passed or failed the check; those that skipped it, "
             "or that a person marks, are not counted.</p></section>\n");
}

static void add_ranking(GString *html, const CheckStatistics *check)
{
    const Place *places = (const Place *)check->places->data;
    html_add(html, "<section class=\"ranking\"><h2>Top %u <small>%s</small></h2><table><tbody>\n",
             check->check->rank_top, check->check->title);
    for (const Place *place = places; place < places + check->places->len && place->is_top; place++) {
        html_add(html, "<tr><td class=\"rank\">%u</td><th scope=\"row\">", place->rank);
        html_add_link(html, place->summary->page, NULL, place->summary->who);
        html_add(html, "</th><td class=\"number\">%g</td></tr>\n", place->metric->value);
    }
    html_add(html,
             "</tbody></table><p class=\"quiet\">The unit is: %s. Equal values share a place. "
             "<a href=\"ranking.csv\">ranking.csv</a> has every entry (%u).</p></section>\n",
             places->metric->unit, check->places->len);
}

char *class_page(const ClassResults *results, const Comparison *comparison, GError **error)
{
    g_autoptr(GString) html = g_string_new(NULL);
    g_autoptr(GPtrArray) statistics = class_statistics(results);
    g_autoptr(GPtrArray) failed = failed_checks(statistics);
    html_add(html,
             "<header><div><h1>%s</h1><nav aria-label=\"Sections\"><a href=\"#attention\">Needs a person</a>"
             "<a href=\"#faults\">Faults</a><a href=\"#students\">Students</a>",
             results->assignment->title);
    if (comparison != NULL)
        html_add(html, "<a href=\"#similar\">Similar code</a>");
    html_add(html, "<a href=\"#checks\">Checks</a><a href=\"grades.csv\">grades.csv</a></nav></div></header>\n");
    add_scores(html, results);
    add_attention(html, results);
    add_faults(html, results->summaries, failed);
    html_add_student_table(html, results, failed);
    FOR_EACH (const CheckStatistics, check, statistics) {
        if (check->places->len > 0)
            add_ranking(html, check);
    }
    if (comparison != NULL)
        html_add_similar_pairs(html, comparison);
    add_pass_rates(html, results->assignment, statistics);
    return html_page(results->assignment->title, html, "class.js", error);
}
