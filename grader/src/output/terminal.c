/* One submission's report: for each failure the rule, the fewest steps, the first difference, and a way to see it. */
#include "output/terminal_text.h"

#include "common/pattern.h"

enum {
    PAGE_WIDTH = 100,
    LABEL_WIDTH = 12
};

typedef struct {
    GString *out;
    const TerminalStyle *style;
} Page;

static void add_heading(Page page, const char *status, const char *colour, const char *title, double score,
                        double max_score)
{
    g_autofree char *points = g_strdup_printf("%g of %g", score, max_score);
    if (status != NULL)
        terminal_add(page.out, page.style, colour, "%-6s", status);
    terminal_add(page.out, page.style, status == NULL ? BOLD : NULL, "%s", title);
    int room = PAGE_WIDTH - (status != NULL ? 6 : 0) - terminal_width(title);
    if (max_score > 0)
        terminal_add(page.out, page.style, status == NULL ? BOLD : NULL, "%*s", MAX(room, (int)strlen(points) + 2),
                     points);
    g_string_append_c(page.out, '\n');
}

/* How much of a line fits, up to a `separator`. */
static size_t fitting(const char *line, size_t length, const char *separator)
{
    size_t room = PAGE_WIDTH - LABEL_WIDTH;
    const char *last = separator != NULL && length > room ? g_strrstr_len(line, (gssize)room + 1, separator) : NULL;
    return last != NULL && last > line ? (size_t)(last - line) + strlen(separator) - 1 : length;
}

/* A label and its text, whose long lines are broken at `separator` unless that is NULL. */
static void add_field(Page page, const char *label, const char *text, const char *separator)
{
    for (; text != NULL && *text != '\0'; label = "") {
        size_t length = fitting(text, strcspn(text, "\n"), separator);
        terminal_add(page.out, page.style, FAINT, "  %-*s", LABEL_WIDTH - 2, label);
        terminal_add(page.out, page.style, NULL, "%.*s\n", (int)length, text);
        text += length + (text[length] != '\0');
    }
}

static void add_prose(Page page, const char *label, const char *text)
{
    add_field(page, label, text, " ");
}

static void add_steps(Page page, const Finding *finding)
{
    bool marks_step = finding->failing_step + 1 < finding->steps->len && finding->story->len == 0;
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < finding->steps->len; i++) {
        g_string_append_printf(text, "%s%s%s", i > 0 ? " / " : "", (char *)finding->steps->pdata[i],
                               marks_step && i == finding->failing_step ? " (goes wrong)" : "");
    }
    add_field(page, "Steps", text->str, " / ");
}

static void add_story(Page page, const GPtrArray *story)
{
    FOR_EACH (const StoryEvent, event, story) {
        g_autoptr(GString) line = g_string_new(NULL);
        if (event->thread > 0)
            g_string_printf(line, "thread %d ", (int)event->thread);
        g_string_append(line, event->text);
        if (event->file != NULL)
            g_string_append_printf(line, " (%s:%d)", event->file, (int)event->line);
        add_prose(page, event == story->pdata[0] ? "Story" : "", line->str);
    }
}

/* Without a saved file, a command gets its reproducer from printf. */
static void add_command(Page page, const char *label, const CheckResult *check, const char *command,
                        const char *in_place)
{
    const char *file = check->reproducer_file;
    if (command == NULL || file == NULL || page.style->files_saved) {
        add_field(page, label, command, NULL);
        return;
    }
    g_autofree char *bare = g_strndup(command, strlen(command) - strlen(file));
    /* Only replay reads the comments. */
    const char *whole = check->finding->reproducer;
    g_autofree char *input = in_place[0] != '\0' ? g_strdup(whole) : pattern_replace("^#.*\\n", whole, "");
    g_autofree char *escaped = g_strescape(input, "\"");
    g_autofree char *quoted = g_shell_quote(escaped);
    g_autofree char *piped =
        g_strdup_printf("printf %s | %s%s", quoted, g_strchomp(g_strdelimit(bare, "<", ' ')), in_place);
    add_field(page, label, piped, NULL);
}

static void add_remarks(Page page, const Finding *finding)
{
    FOR_EACH (const char, remark, finding->remarks)
        add_prose(page, "Note", remark);
}

static void add_evidence(Page page, const CheckResult *check)
{
    const Finding *finding = check->finding;
    add_prose(page, "Rule", check->rule);
    add_steps(page, finding);
    add_prose(page, "Problem", finding->message);
    add_story(page, finding->story);
    add_field(page, "Expected", finding->expected, NULL);
    add_field(page, "Yours", finding->actual, NULL);
    add_field(page, "Log", finding->log, NULL);
    add_prose(page, "Hint", finding->hint);
    add_command(page, "Try it", check, finding->command, "");
    if (page.style->files_saved || finding->command == NULL)
        add_command(page, "Replay", check, check->replay, " -");
    if (finding->first_error != NULL && check->marked == NULL && !page.style->is_practice)
        add_prose(page, "Review", REVIEW_NOTE);
    add_prose(page, "Marker", check->marked);
    add_remarks(page, finding);
}

static const char *status_label(CheckStatus status)
{
    return status == STATUS_PENDING ? "later" : status_words[status];
}

static void add_failure(Page page, const char *exercise, const CheckResult *check)
{
    g_autofree char *title = g_strdup_printf("%s: %s", exercise, check->title);
    bool fails = check->finding->status == STATUS_FAIL;
    add_heading(page, fails ? "FAIL" : status_label(check->finding->status), fails ? RED : YELLOW, title, check->score,
                check->max_score);
    add_evidence(page, check);
}

char *terminal_check(const char *exercise, const CheckResult *check, const TerminalStyle *style)
{
    Page page = {g_string_new(NULL), style};
    add_failure(page, exercise, check);
    return g_string_free(page.out, FALSE);
}

char *check_text(const CheckResult *check)
{
    const Finding *finding = check->finding;
    if (finding->status == STATUS_FAIL || check_has_evidence(check)) {
        Page page = {g_string_new(NULL), &(TerminalStyle){0}};
        add_evidence(page, check);
        return g_string_free(page.out, FALSE);
    }
    GString *text = g_string_new(finding->message);
    FOR_EACH (const char, remark, finding->remarks)
        g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", remark);
    return g_string_free(text, FALSE);
}

/* Checks that share a status and a reason are told together. */
static bool belong_together(const CheckResult *check, const CheckResult *other)
{
    return other->finding->status == check->finding->status &&
           g_strcmp0(other->finding->message, check->finding->message) == 0 &&
           g_strcmp0(other->marked, check->marked) == 0;
}

/* Tells the check's group, if the check is its first. */
static void add_group(Page page, const GPtrArray *checks, const CheckResult *check)
{
    guint count = 0;
    double score = 0;
    double maximum = 0;
    FOR_EACH (const CheckResult, other, checks) {
        if (page.style->verbose ? other != check : !belong_together(check, other))
            continue;
        if (count++ == 0 && other != check)
            return;
        score += other->score;
        maximum += other->max_score;
    }
    g_autofree char *title = count == 1 ? g_strdup(check->title) : g_strdup_printf("%u checks", count);
    bool passes = check->finding->status == STATUS_PASS;
    add_heading(page, status_label(check->finding->status), passes ? GREEN : YELLOW, title, score, maximum);
    add_prose(page, "Why", passes ? NULL : check->finding->message);
    add_prose(page, "Marker", check->marked);
}

static void add_exercise(Page page, const ExerciseResult *exercise)
{
    g_autofree char *title = g_strdup_printf("%s  %s", exercise->name, exercise->title);
    g_string_append_c(page.out, '\n');
    add_heading(page, NULL, NULL, title, exercise->score, exercise->max_score);
    FOR_EACH (const CheckResult, check, exercise->checks) {
        if (!check_has_evidence(check))
            add_group(page, exercise->checks, check);
    }
    FOR_EACH (const CheckResult, check, exercise->checks) {
        const Metric *metric = check->finding->metric;
        g_autofree char *measured = metric != NULL ? g_strdup_printf("%g %s", metric->value, metric->unit) : NULL;
        add_prose(page, "Measured", measured);
        if (!check_has_evidence(check))
            add_remarks(page, check->finding);
    }
    FOR_EACH (const CheckResult, check, exercise->checks) {
        if (check_has_evidence(check))
            add_failure(page, exercise->name, check);
    }
}

static void add_packaging(Page page, const GPtrArray *packaging)
{
    bool headed = false;
    FOR_EACH (const PackagingItem, item, packaging) {
        if (item->status == PACKAGING_PASS && !page.style->verbose)
            continue;
        if (!headed)
            terminal_add(page.out, page.style, BOLD, "\nPackaging\n");
        headed = true;
        add_prose(page, item->status == PACKAGING_FAIL ? "FAIL" : packaging_words[item->status], item->message);
    }
}

static void add_total(Page page, const Result *result)
{
    g_string_append_c(page.out, '\n');
    FOR_EACH (const Flag, flag, result->flags) {
        g_autofree char *text = g_strdup_printf("%s: %s", flag->exercise, flag->message);
        add_prose(page, "Flag", page.style->for_marker ? text : NULL);
    }
    FOR_EACH (const Adjustment, adjustment, result->adjustments) {
        g_autofree char *points = g_strdup_printf("%+g", adjustment->points);
        add_prose(page, points, adjustment->reason);
    }
    if (result->status == RESULT_ERROR) {
        terminal_add(page.out, page.style, RED, "Not graded, through no fault of the submission.\n");
        return;
    }
    add_prose(page, "Deadline", result->lateness);
    add_prose(page, "Platform", result->toolchain != NULL ? result->toolchain->note : NULL);
    terminal_add(page.out, page.style, BOLD, "Score%s: %g of %g", result->unfinished ? " so far" : "", result->score,
                 result->max_score);
    if (result->pending_score > 0)
        terminal_add(page.out, page.style, NULL, ", with %g still to be marked by a person", result->pending_score);
    g_string_append_c(page.out, '\n');
    if (result->marks_note != NULL)
        terminal_add(page.out, page.style, FAINT, "%s\n", result->marks_note);
}

char *terminal_report(const Result *result, const TerminalStyle *style)
{
    Page page = {g_string_new(NULL), style};
    terminal_add(page.out, style, BOLD, "%s", result->submission);
    terminal_add(page.out, style, NULL, ": %s\n", result->title);
    add_prose(page, "Problem", result->cause);
    add_packaging(page, result->packaging);
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        if (result->cause == NULL)
            add_exercise(page, exercise);
    }
    add_total(page, result);
    return g_string_free(page.out, FALSE);
}
