#include "course/internal.h"
#include "util/files.h"
#include "util/text.h"

enum {
    MOST_REASONS = 4
};

static void add_reason(GPtrArray *reasons, const char *format, ...) G_GNUC_PRINTF(2, 3);

static void add_reason(GPtrArray *reasons, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_ptr_array_add(reasons, g_strdup_vprintf(format, arguments));
    va_end(arguments);
}

static bool holds(const json_t *array, const json_t *value)
{
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (json_equal(json_array_get(array, i), value))
            return true;
    }
    return false;
}

static bool comes_from_a_mark(const json_t *summary, const json_t *adjustment)
{
    const json_t *marks = json_object_get(summary, "marks");
    for (size_t i = 0; i < json_array_size(marks); i++) {
        const json_t *mark = json_array_get(marks, i);
        if (!json_text_is(mark, "item", ITEM_DAYS_LATE) &&
            strstr(json_get_text(adjustment, "reason"), json_get_text(mark, "reason")) != NULL)
            return true;
    }
    return false;
}

static void explain_marks(GPtrArray *reasons, const json_t *before, const json_t *now)
{
    size_t index;
    const json_t *mark;
    json_array_foreach (json_object_get(now, "marks"), index, mark) {
        if (!holds(json_object_get(before, "marks"), mark))
            add_reason(reasons, "%s marked %g (%s)", json_get_text(mark, "item"), json_get_number(mark, "points"),
                       json_get_text(mark, "reason"));
    }
    json_array_foreach (json_object_get(before, "marks"), index, mark) {
        const char *item = json_get_text(mark, "item");
        bool stays = g_str_equal(item, "adjustment")
                         ? json_find(json_object_get(now, "marks"), "reason", json_get_text(mark, "reason")) != NULL
                         : json_find(json_object_get(now, "marks"), "item", item) != NULL;
        if (!stays)
            add_reason(reasons, "the mark for %s is gone (%s)", item, json_get_text(mark, "reason"));
    }
}

static void explain_adjustments(GPtrArray *reasons, const json_t *before, const json_t *now)
{
    size_t index;
    const json_t *adjustment;
    json_array_foreach (json_object_get(now, "adjustments"), index, adjustment) {
        if (!holds(json_object_get(before, "adjustments"), adjustment) && !comes_from_a_mark(now, adjustment))
            add_reason(reasons, "%s: %+g", json_get_text(adjustment, "reason"), json_get_number(adjustment, "points"));
    }
    json_array_foreach (json_object_get(before, "adjustments"), index, adjustment) {
        const char *reason = json_get_text(adjustment, "reason");
        if (json_find(json_object_get(now, "adjustments"), "reason", reason) == NULL &&
            !comes_from_a_mark(before, adjustment))
            add_reason(reasons, "no longer: %s", reason);
    }
}

static void explain_checks(GPtrArray *reasons, const json_t *before, const json_t *now)
{
    json_t *old = json_object_get(before, "unpassed");
    json_t *new = json_object_get(now, "unpassed");
    const char *item;
    json_t *outcome;
    json_object_foreach (new, item, outcome) {
        const json_t *earlier = json_object_get(old, item);
        if (json_text_is(outcome, "status", "fail") && !json_text_is(earlier, "status", "fail") &&
            !json_text_is(earlier, "status", "marked"))
            add_reason(reasons, "%s now fails", item);
    }
    json_object_foreach (old, item, outcome) {
        if (json_object_get(new, item) == NULL && json_text_is(outcome, "status", "fail"))
            add_reason(reasons, "%s now passes", item);
    }
}

static void explain_weights(GPtrArray *reasons, const json_t *before, const json_t *now)
{
    size_t index;
    const json_t *exercise;
    json_array_foreach (json_object_get(now, "exercises"), index, exercise) {
        const char *name = json_get_text(exercise, "name");
        const json_t *earlier = json_find(json_object_get(before, "exercises"), "name", name);
        if (earlier == NULL)
            add_reason(reasons, "%s is now graded", name);
        else if (json_get_number(earlier, "max_score") != json_get_number(exercise, "max_score"))
            add_reason(reasons, "%s is now out of %g", name, json_get_number(exercise, "max_score"));
    }
}

static char *explain(const json_t *before, const json_t *now)
{
    g_autoptr(GPtrArray) reasons = g_ptr_array_new_with_free_func(g_free);
    const char *submission = json_get_text(now, "submission");
    if (g_strcmp0(submission, json_get_text(before, "submission")) != 0)
        add_reason(reasons, "%s counts now", submission != NULL ? submission : "no submission");
    else if (g_strcmp0(json_get_text(before, "digest"), json_get_text(now, "digest")) != 0)
        add_reason(reasons, "the files changed");
    if (json_text_is(before, "status", "error"))
        add_reason(reasons, "the grader had failed");
    if (before != NULL && now != NULL) {
        explain_marks(reasons, before, now);
        explain_weights(reasons, before, now);
        explain_checks(reasons, before, now);
        explain_adjustments(reasons, before, now);
    }
    if (reasons->len == 0)
        add_reason(reasons, "the checks or their weights changed");
    if (reasons->len > MOST_REASONS + 1) {
        guint more = reasons->len - MOST_REASONS;
        g_ptr_array_set_size(reasons, MOST_REASONS);
        add_reason(reasons, "and %u more", more);
    }
    g_ptr_array_add(reasons, NULL);
    return g_strjoinv("; ", (char **)reasons->pdata);
}

static char *score_text(const json_t *summary)
{
    return summary != NULL ? g_strdup_printf("%g", json_get_number(summary, "score")) : g_strdup("missing");
}

static void describe_change(GString *lines, const json_t *student, const json_t *before)
{
    const json_t *now = json_object_get(student, "summary");
    g_autofree char *old_score = score_text(before);
    g_autofree char *new_score = score_text(now);
    if (g_str_equal(old_score, new_score) || json_text_is(now, "status", "error"))
        return;
    g_autoptr(json_t) alone = json_pack("[O]", student);
    g_autofree char *who = members_text(alone);
    g_autofree char *why = explain(before, now);
    g_string_append_printf(lines, "  %s: %s -> %s: %s\n", who, old_score, new_score, why);
}

bool class_report_changes(const Course *course, const json_t *document, GError **error)
{
    g_autofree char *path = store_private_path(course->store, "last-grades.json");
    g_autoptr(json_t) earlier = json_read_file(path, NULL);
    const json_t *students = json_object_get(document, "students");
    /* A student's id changes when a roster arrives; the name of their submission does not. */
    g_autoptr(json_t) by_key = json_object();
    g_autoptr(json_t) by_submission = json_object();
    size_t index;
    json_t *student;
    json_array_foreach (earlier, index, student) {
        const char *submission = json_get_text(json_object_get(student, "summary"), "submission");
        json_object_set(by_key, json_get_text(student, "key"), student);
        if (submission != NULL)
            json_object_set(by_submission, submission, student);
    }
    g_autoptr(GString) lines = g_string_new(NULL);
    json_array_foreach (students, index, student) {
        const char *submission = json_get_text(json_object_get(student, "summary"), "submission");
        const json_t *before = json_object_get(by_key, json_get_text(student, "key"));
        if (before == NULL && submission != NULL)
            before = json_object_get(by_submission, submission);
        if (before != NULL)
            describe_change(lines, student, json_object_get(before, "summary"));
    }
    g_autofree char *shown = text_printable(lines->str);
    if (lines->len > 0)
        g_printerr("Grades that changed:\n%s", shown);
    if (json_equal(earlier, students))
        return true;
    g_autofree char *text = json_to_text(students, false);
    return file_write(path, text, -1, error);
}
