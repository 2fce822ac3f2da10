/* One submission's report: for each failure the rule, the fewest steps, the first difference, and a way to see it. */
#include "report/terminal_text.h"

#include "util/pattern.h"

enum {
    PAGE_WIDTH = 100,
    LABEL_WIDTH = 12
};

typedef struct {
    GString *out;
    const TerminalStyle *style;
} Page;

static void add_heading(Page page, const char *status, const char *colour, const char *title, const json_t *scored)
{
    g_autofree char *points =
        g_strdup_printf("%g of %g", json_get_number(scored, "score"), json_get_number(scored, "max_score"));
    if (status != NULL)
        terminal_add(page.out, page.style, colour, "%-6s", status);
    terminal_add(page.out, page.style, status == NULL ? BOLD : NULL, "%s", title);
    int room = PAGE_WIDTH - (status != NULL ? 6 : 0) - terminal_width(title);
    if (json_get_number(scored, "max_score") > 0)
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

static void add_steps(Page page, const json_t *check)
{
    const json_t *steps = json_object_get(check, "steps");
    size_t failing = (size_t)json_get_number(check, "failing_step");
    bool marks_step = failing + 1 < json_array_size(steps) && json_object_get(check, "story") == NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    for (size_t i = 0; i < json_array_size(steps); i++) {
        g_string_append_printf(text, "%s%s%s", i > 0 ? " / " : "", json_string_value(json_array_get(steps, i)),
                               marks_step && i == failing ? " (goes wrong)" : "");
    }
    add_field(page, "Steps", text->str, " / ");
}

static void add_story(Page page, const json_t *story)
{
    size_t index = 0;
    const json_t *event = NULL;
    json_array_foreach (story, index, event) {
        g_autoptr(GString) line = g_string_new(NULL);
        if (json_get_number(event, "thread") > 0)
            g_string_printf(line, "thread %g ", json_get_number(event, "thread"));
        g_string_append(line, json_get_text(event, "text"));
        if (json_get_text(event, "file") != NULL)
            g_string_append_printf(line, " (%s:%g)", json_get_text(event, "file"), json_get_number(event, "line"));
        add_prose(page, index == 0 ? "Story" : "", line->str);
    }
}

/* Without a saved file, a command gets its reproducer from printf. */
static void add_command(Page page, const char *label, const json_t *check, const char *key, const char *in_place)
{
    const char *command = json_get_text(check, key);
    const char *file = json_get_text(check, "reproducer_file");
    if (command == NULL || file == NULL || page.style->files_saved) {
        add_field(page, label, command, NULL);
        return;
    }
    g_autofree char *bare = g_strndup(command, strlen(command) - strlen(file));
    /* Only replay reads the comments. */
    const char *whole = json_get_text(check, "reproducer");
    g_autofree char *input = in_place[0] != '\0' ? g_strdup(whole) : pattern_replace("^#.*\\n", whole, "");
    g_autofree char *escaped = g_strescape(input, "\"");
    g_autofree char *quoted = g_shell_quote(escaped);
    g_autofree char *piped =
        g_strdup_printf("printf %s | %s%s", quoted, g_strchomp(g_strdelimit(bare, "<", ' ')), in_place);
    add_field(page, label, piped, NULL);
}

static void add_remarks(Page page, const json_t *check)
{
    const json_t *remarks = json_object_get(check, "remarks");
    for (size_t i = 0; i < json_array_size(remarks); i++)
        add_prose(page, "Note", json_string_value(json_array_get(remarks, i)));
}

static void add_failure(Page page, const char *exercise, const json_t *check)
{
    g_autofree char *title = g_strdup_printf("%s: %s", exercise, json_get_text(check, "title"));
    add_heading(page, "FAIL", RED, title, check);
    add_prose(page, "Rule", json_get_text(check, "rule"));
    add_steps(page, check);
    add_prose(page, "Problem", json_get_text(check, "message"));
    add_story(page, json_object_get(check, "story"));
    add_field(page, "Expected", json_get_text(check, "expected"), NULL);
    add_field(page, "Yours", json_get_text(check, "actual"), NULL);
    add_field(page, "Log", json_get_text(check, "log"), NULL);
    add_prose(page, "Hint", json_get_text(check, "hint"));
    add_command(page, "Try it", check, "command", "");
    if (page.style->files_saved || json_get_text(check, "command") == NULL)
        add_command(page, "Replay", check, "replay", " -");
    add_prose(page, "Marker", json_get_text(check, "marked"));
    add_remarks(page, check);
}

char *terminal_check(const char *exercise, const json_t *check, const TerminalStyle *style)
{
    Page page = {g_string_new(NULL), style};
    add_failure(page, exercise, check);
    return g_string_free(page.out, FALSE);
}

/* Checks that share a status and a reason are told together. */
static bool belong_together(const json_t *check, const json_t *other)
{
    return json_text_is(other, "status", json_get_text(check, "status")) &&
           json_text_is(other, "message", json_get_text(check, "message")) &&
           json_text_is(other, "marked", json_get_text(check, "marked"));
}

static void add_group(Page page, const json_t *checks, size_t first)
{
    const json_t *check = json_array_get(checks, first);
    guint count = 0;
    double score = 0;
    double maximum = 0;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *other = json_array_get(checks, i);
        if (page.style->verbose ? i != first : !belong_together(check, other))
            continue;
        if (i < first)
            return;
        count++;
        score += json_get_number(other, "score");
        maximum += json_get_number(other, "max_score");
    }
    const char *status = json_get_text(check, "status");
    g_autofree char *title = count == 1 ? g_strdup(json_get_text(check, "title")) : g_strdup_printf("%u checks", count);
    g_autoptr(json_t) sum = json_pack("{sfsf}", "score", score, "max_score", maximum);
    bool passes = g_str_equal(status, "pass");
    add_heading(page, g_str_equal(status, "pending") ? "later" : status, passes ? GREEN : YELLOW, title, sum);
    add_prose(page, "Why", passes ? NULL : json_get_text(check, "message"));
    add_prose(page, "Marker", json_get_text(check, "marked"));
}

static bool has_evidence(const json_t *check)
{
    return json_text_is(check, "status", "fail") && json_get_text(check, "message") != NULL;
}

static void add_exercise(Page page, const json_t *exercise)
{
    const char *name = json_get_text(exercise, "name");
    const json_t *checks = json_object_get(exercise, "checks");
    g_autofree char *title = g_strdup_printf("%s  %s", name, json_get_text(exercise, "title"));
    g_string_append_c(page.out, '\n');
    add_heading(page, NULL, NULL, title, exercise);
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (checks, index, check) {
        if (!has_evidence(check))
            add_group(page, checks, index);
    }
    json_array_foreach (checks, index, check) {
        const json_t *metric = json_object_get(check, "metric");
        g_autofree char *measured =
            g_strdup_printf("%g %s", json_get_number(metric, "value"), metric ? json_get_text(metric, "unit") : "");
        add_prose(page, "Measured", metric != NULL ? measured : NULL);
        if (!has_evidence(check))
            add_remarks(page, check);
    }
    json_array_foreach (checks, index, check) {
        if (has_evidence(check))
            add_failure(page, name, check);
    }
}

static void add_packaging(Page page, const json_t *packaging)
{
    bool headed = false;
    size_t index = 0;
    const json_t *finding = NULL;
    json_array_foreach (packaging, index, finding) {
        if (json_text_is(finding, "status", "pass") && !page.style->verbose)
            continue;
        if (!headed)
            terminal_add(page.out, page.style, BOLD, "\nPackaging\n");
        headed = true;
        const char *label = json_text_is(finding, "status", "fail") ? "FAIL" : json_get_text(finding, "status");
        add_prose(page, label, json_get_text(finding, json_get_text(finding, "message") ? "message" : "id"));
    }
}

static void add_total(Page page, const json_t *result)
{
    g_string_append_c(page.out, '\n');
    size_t index = 0;
    const json_t *item = NULL;
    json_array_foreach (json_object_get(result, "flags"), index, item) {
        g_autofree char *flag =
            g_strdup_printf("%s: %s", json_get_text(item, "exercise"), json_get_text(item, "message"));
        add_prose(page, "Flag", page.style->for_marker ? flag : NULL);
    }
    json_array_foreach (json_object_get(result, "adjustments"), index, item) {
        g_autofree char *points = g_strdup_printf("%+g", json_get_number(item, "points"));
        add_prose(page, points, json_get_text(item, "reason"));
    }
    if (json_text_is(result, "status", "error")) {
        terminal_add(page.out, page.style, RED, "Not graded, through no fault of the submission.\n");
        return;
    }
    terminal_add(page.out, page.style, BOLD, "Score: %g of %g", json_get_number(result, "score"),
                 json_get_number(result, "max_score"));
    if (json_get_number(result, "pending_score") > 0)
        terminal_add(page.out, page.style, NULL, ", with %g still to be marked by a person",
                     json_get_number(result, "pending_score"));
    g_string_append_c(page.out, '\n');
    if (json_get_text(result, "marks_note") != NULL)
        terminal_add(page.out, page.style, FAINT, "%s\n", json_get_text(result, "marks_note"));
}

char *terminal_report(const json_t *result, const TerminalStyle *style)
{
    Page page = {g_string_new(NULL), style};
    terminal_add(page.out, style, BOLD, "%s", json_get_text(result, "submission"));
    terminal_add(page.out, style, NULL, ": %s\n", json_get_text(result, "title"));
    add_prose(page, "Problem", json_get_text(result, "cause"));
    add_packaging(page, json_object_get(result, "packaging"));
    const json_t *exercises = json_object_get(result, "exercises");
    for (size_t i = 0; json_get_text(result, "cause") == NULL && i < json_array_size(exercises); i++)
        add_exercise(page, json_array_get(exercises, i));
    add_total(page, result);
    return g_string_free(page.out, FALSE);
}
