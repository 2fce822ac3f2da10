#include "output/html.h"
#include "output/pages.h"
#include "output/terminal.h"

static void add_badge(GString *html, CheckStatus status)
{
    static const char *const words[] = {[STATUS_PASS] = "Passed",
                                        [STATUS_FAIL] = "Failed",
                                        [STATUS_SKIP] = "Skipped",
                                        [STATUS_PENDING] = "Waiting",
                                        [STATUS_ERROR] = "Not graded"};
    html_add(html, "<span class=\"badge %s\">%s</span>", status_words[status], words[status]);
}

static void add_points(GString *html, double score, double max_score)
{
    if (max_score > 0)
        html_add(html, "<span class=\"points\">%g of %g</span>", score, max_score);
}

static void add_headline(GString *html, const CheckResult *check)
{
    add_badge(html, check->finding->status);
    html_add(html, "<span>%s</span>", check->title);
    add_points(html, check->score, check->max_score);
}

static void add_prose(GString *html, const char *label, const char *text)
{
    if (text != NULL && *text != '\0')
        html_add(html, "<dt>%s</dt><dd class=\"prose\">%s</dd>\n", label, text);
}

static void add_verbatim(GString *html, const char *label, const char *style, const char *text)
{
    if (text != NULL)
        html_add(html, "<dt>%s</dt><dd><pre class=\"%s\">\n%s</pre></dd>\n", label, style, text);
}

static void add_steps(GString *html, const Finding *finding)
{
    if (finding->steps->len == 0)
        return;
    html_add(html, "<dt>Steps</dt><dd><ol class=\"steps\">");
    for (guint i = 0; i < finding->steps->len; i++) {
        const char *step = finding->steps->pdata[i];
        bool names_thread = g_ascii_isdigit(step[0]) && step[1] == ':';
        html_add(html, "<li>%s<code>%s</code>", names_thread ? "thread " : "", step);
        if (finding->failing_step == i)
            html_add(html, " <strong>\u2190 goes wrong here</strong>");
        html_add(html, "</li>");
    }
    html_add(html, "</ol></dd>\n");
}

static void add_drawings(GString *html, const Finding *finding)
{
    g_autoptr(GString) heap = g_string_new(NULL);
    if (finding->heap != NULL)
        html_add_heap_map(heap, finding->heap);
    if (heap->len > 0)
        g_string_append_printf(html, "<dt>Heap</dt><dd>%s</dd>\n", heap->str);
    if (finding->story->len > 0) {
        html_add(html, "<dt>Threads</dt><dd>");
        html_add_lanes(html, finding->story);
        html_add(html, "</dd>\n");
    }
}

static void add_remarks(GString *html, const Finding *finding)
{
    FOR_EACH (const char, remark, finding->remarks)
        html_add(html, "<p class=\"aside prose\">Remark, at no cost: %s</p>", remark);
}

static void add_failure(GString *html, const char *exercise, const CheckResult *check)
{
    const Finding *finding = check->finding;
    html_add(html, "<article class=\"card %s\" id=\"%s/%s\"><h3 class=\"line\">", status_words[finding->status],
             exercise, finding->id);
    add_headline(html, check);
    html_add(html, "</h3>\n<dl>\n");
    add_prose(html, "Rule", check->rule);
    add_prose(html, "Found", finding->message);
    add_prose(html, "Marked", check->marked);
    add_steps(html, finding);
    add_verbatim(html, "Expected", "expected", finding->expected);
    add_verbatim(html, "Yours", "actual", finding->actual);
    add_drawings(html, finding);
    add_prose(html, "Hint", finding->hint);
    add_verbatim(html, "Log", "log", finding->log);
    add_prose(html, "Review", finding->first_error != NULL && check->marked == NULL ? REVIEW_NOTE : NULL);
    if (finding->reproducer != NULL)
        html_add(html, "<dt>Input</dt><dd><code>%s</code><pre class=\"reproducer\">\n%s</pre></dd>\n",
                 check->reproducer_file, finding->reproducer);
    add_verbatim(html, "Try it", "command", finding->command);
    add_verbatim(html, "Replay", "replay", check->replay);
    html_add(html, "</dl>");
    add_remarks(html, finding);
    html_add(html, "</article>\n");
}

static bool is_plain_pass(const CheckResult *check)
{
    const Finding *finding = check->finding;
    return finding->status == STATUS_PASS && check->marked == NULL && finding->metric == NULL &&
           finding->remarks->len == 0;
}

static void add_list(GString *html, const ExerciseResult *exercise, bool of_plain_passes)
{
    html_add(html, "<ul class=\"checks\">\n");
    const char *group = NULL;
    const char *said = NULL;
    FOR_EACH (const CheckResult, check, exercise->checks) {
        const Finding *finding = check->finding;
        if (check_has_evidence(check) || is_plain_pass(check) != of_plain_passes)
            continue;
        if (check->group != NULL && g_strcmp0(group, check->group) != 0)
            html_add(html, "<li class=\"group\">%s</li>\n", check->group);
        group = check->group;
        html_add(html, "<li><div class=\"line\">");
        add_headline(html, check);
        html_add(html, "</div>");
        /* One cause often skips many checks in a row. */
        const char *why = check->marked != NULL ? check->marked : finding->message;
        if (why != NULL && g_strcmp0(why, said) != 0)
            html_add(html, "<p class=\"aside prose\">%s</p>", why);
        said = why;
        if (finding->metric != NULL)
            html_add(html, "<p class=\"aside\">Measured: %g %s</p>", finding->metric->value, finding->metric->unit);
        add_remarks(html, finding);
        html_add(html, "</li>\n");
    }
    html_add(html, "</ul>\n");
}

static void add_exercise(GString *html, const ExerciseResult *exercise)
{
    html_add(html, "<section id=\"%s\"><h2 class=\"line\"><span>%s <small>%s</small></span>", exercise->name,
             exercise->name, exercise->title);
    add_points(html, exercise->score, exercise->max_score);
    html_add(html, "</h2>\n");
    guint passed = 0;
    FOR_EACH (const CheckResult, check, exercise->checks) {
        if (check_has_evidence(check))
            add_failure(html, exercise->name, check);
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

static void add_overview(GString *html, const Result *result)
{
    html_add(html, "<table class=\"overview\"><tbody>\n");
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        html_add(html, "<tr><th scope=\"row\"><a href=\"#%s\">%s</a> <span class=\"quiet\">%s</span></th><td>",
                 exercise->name, exercise->name, exercise->title);
        html_add_meter(html, exercise->score, exercise->max_score);
        html_add(html, "</td><td class=\"number\">%g of %g</td></tr>\n", exercise->score, exercise->max_score);
    }
    FOR_EACH (const Adjustment, adjustment, result->adjustments)
        html_add(html, "<tr><th scope=\"row\" colspan=\"2\">%s</th><td class=\"number\">%+g</td></tr>\n",
                 adjustment->reason, adjustment->points);
    html_add(html, "</tbody></table>\n");
    if (result->lateness != NULL)
        html_add(html, "<p class=\"quiet\">%s</p>\n", result->lateness);
    if (result->marks_note != NULL)
        html_add(html, "<p class=\"quiet\">%s</p>\n", result->marks_note);
    const Toolchain *toolchain = result->toolchain;
    if (toolchain != NULL)
        html_add(html, "<p class=\"quiet\">Graded with %s and %s, as a %d-bit program. %s</p>\n", toolchain->compiler,
                 toolchain->c_library, (int)toolchain->word_size, toolchain->note != NULL ? toolchain->note : "");
}

static void add_packaging(GString *html, const Result *result)
{
    bool is_open = false;
    FOR_EACH (const PackagingItem, item, result->packaging) {
        if (item->status == PACKAGING_PASS)
            continue;
        if (!is_open)
            html_add(html, "<section><h2>How it was handed in</h2><ul class=\"checks\">\n");
        is_open = true;
        html_add(html, "<li><div class=\"line\"><span class=\"badge %s\">%s</span>", packaging_words[item->status],
                 item->status == PACKAGING_FAIL ? "Failed" : "Note");
        html_add(html, "<span class=\"prose\">%s</span></div></li>\n", item->message);
    }
    if (is_open)
        html_add(html, "</ul></section>\n");
}

char *student_page(const Result *result, GError **error)
{
    g_autoptr(GString) html = g_string_new(NULL);
    html_add(html, "<header><div><h1>%s</h1><p class=\"quiet\">%s</p></div>", result->title, result->submission);
    if (result->status == RESULT_GRADED)
        html_add(html, "<p class=\"score\"><strong>%g</strong> of %g</p>", result->score, result->max_score);
    html_add(html, "</header>\n");
    if (result->status == RESULT_ERROR)
        html_add(html, "<p class=\"callout\">The grader failed, through no fault of this submission. It has no score "
                       "until it is graded again.</p>\n");
    if (result->unfinished)
        html_add(html, "<p class=\"callout\">Some checks have not been run yet, so this score is not final.</p>\n");
    if (result->cause != NULL)
        html_add(html, "<p class=\"callout fail prose\">%s</p>\n", result->cause);
    if (result->pending_score > 0)
        html_add(html, "<p class=\"callout\">Still to be marked by the course staff: %g point%s.</p>\n",
                 result->pending_score, plural(result->pending_score));
    add_overview(html, result);
    add_packaging(html, result);
    FOR_EACH (const ExerciseResult, exercise, result->exercises)
        add_exercise(html, exercise);
    g_autofree char *title = g_strdup_printf("%s: %s", result->submission, result->title);
    return html_page(title, html, NULL, error);
}
