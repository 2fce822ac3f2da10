#include "output/changes.h"

#include "common/text.h"

enum {
    MOST_REASONS = 4
};

/* A student may have several adjustments, which their reasons tell apart. */
static const Mark *counterpart(const Summary *summary, const Mark *mark)
{
    FOR_EACH (const Mark, other, summary->marks) {
        if (g_str_equal(other->item, mark->item) &&
            (!g_str_equal(mark->item, ITEM_ADJUSTMENT) || g_str_equal(other->reason, mark->reason)))
            return other;
    }
    return NULL;
}

static void explain_marks(GPtrArray *reasons, const Summary *before, const Summary *now)
{
    FOR_EACH (const Mark, mark, now->marks) {
        const Mark *earlier = counterpart(before, mark);
        if (earlier == NULL || earlier->points != mark->points || !g_str_equal(earlier->reason, mark->reason))
            texts_add(reasons, "%s marked %g (%s)", mark->item, mark->points, mark->reason);
    }
    FOR_EACH (const Mark, mark, before->marks) {
        if (counterpart(now, mark) == NULL)
            texts_add(reasons, "the mark for %s is gone (%s)", mark->item, mark->reason);
    }
}

static bool comes_from_a_mark(const Summary *summary, const Adjustment *adjustment)
{
    FOR_EACH (const Mark, mark, summary->marks) {
        if (!g_str_equal(mark->item, ITEM_DAYS_LATE) && g_str_equal(adjustment->reason, mark->reason))
            return true;
    }
    return false;
}

static void explain_adjustments(GPtrArray *reasons, const Summary *before, const Summary *now)
{
    FOR_EACH (const Adjustment, adjustment, now->adjustments) {
        const Adjustment *earlier = records_find(before->adjustments, adjustment->reason);
        if ((earlier == NULL || earlier->points != adjustment->points) && !comes_from_a_mark(now, adjustment))
            texts_add(reasons, "%s: %+g", adjustment->reason, adjustment->points);
    }
    FOR_EACH (const Adjustment, adjustment, before->adjustments) {
        if (records_find(now->adjustments, adjustment->reason) == NULL && !comes_from_a_mark(before, adjustment))
            texts_add(reasons, "no longer: %s", adjustment->reason);
    }
}

static void explain_checks(GPtrArray *reasons, const Summary *before, const Summary *now)
{
    FOR_EACH (const Shortfall, shortfall, now->unpassed) {
        const Shortfall *earlier = records_find(before->unpassed, shortfall->item);
        bool is_known = earlier != NULL && (earlier->status == SHORTFALL_FAIL || earlier->status == SHORTFALL_MARKED);
        if (shortfall->status == SHORTFALL_FAIL && !is_known)
            texts_add(reasons, "%s now fails", shortfall->item);
    }
    FOR_EACH (const Shortfall, shortfall, before->unpassed) {
        if (records_find(now->unpassed, shortfall->item) == NULL && shortfall->status == SHORTFALL_FAIL)
            texts_add(reasons, "%s now passes", shortfall->item);
    }
}

static void explain_weights(GPtrArray *reasons, const Summary *before, const Summary *now)
{
    FOR_EACH (const ExerciseScore, exercise, now->exercises) {
        const ExerciseScore *earlier = records_find(before->exercises, exercise->name);
        if (earlier == NULL || earlier->unfinished)
            texts_add(reasons, "%s is now graded", exercise->name);
        else if (earlier->max_score != exercise->max_score)
            texts_add(reasons, "%s is now out of %g", exercise->name, exercise->max_score);
    }
}

static char *explain(const Summary *before, const Summary *now)
{
    g_autoptr(GPtrArray) reasons = texts_new();
    const char *submission = now != NULL ? now->submission : NULL;
    if (g_strcmp0(submission, before != NULL ? before->submission : NULL) != 0)
        texts_add(reasons, "%s counts now", submission != NULL ? submission : "no submission");
    if (before != NULL && now != NULL) {
        if (reasons->len == 0 && g_strcmp0(before->digest, now->digest) != 0)
            texts_add(reasons, "the files changed");
        if (before->status == RESULT_ERROR)
            texts_add(reasons, "the grader had failed");
        explain_marks(reasons, before, now);
        explain_weights(reasons, before, now);
        explain_checks(reasons, before, now);
        explain_adjustments(reasons, before, now);
    }
    if (reasons->len == 0)
        texts_add(reasons, "the checks or their weights changed");
    if (reasons->len > MOST_REASONS + 1) {
        guint more = reasons->len - MOST_REASONS;
        g_ptr_array_set_size(reasons, MOST_REASONS);
        texts_add(reasons, "and %u more", more);
    }
    return texts_join(reasons, "; ");
}

static char *score_text(const Summary *summary)
{
    return summary != NULL ? g_strdup_printf("%g", summary->score) : g_strdup("missing");
}

static void describe_change(GString *lines, const StudentRow *before, const StudentRow *now)
{
    g_autofree char *old_score = score_text(before->summary);
    g_autofree char *new_score = score_text(now->summary);
    bool has_no_score = now->summary != NULL ? !summary_has_score(now->summary) : now->status == ROW_UNFINISHED;
    bool had_no_grade = before->status == ROW_UNFINISHED && (before->summary == NULL || before->summary->page == NULL);
    if (g_str_equal(old_score, new_score) || has_no_score || had_no_grade)
        return;
    g_autofree char *who = person_text(now->name, now->id);
    g_autofree char *why = explain(before->summary, now->summary);
    g_string_append_printf(lines, "%s  %s: %s -> %s: %s\n", lines->len == 0 ? "Grades that changed:\n" : "", who,
                           old_score, new_score, why);
}

char *changes_text(const GPtrArray *earlier, const GPtrArray *students)
{
    /* A student's id changes when a roster arrives; the name of their submission does not. */
    g_autoptr(GHashTable) by_key = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) by_submission = g_hash_table_new(g_str_hash, g_str_equal);
    FOR_EACH (StudentRow, student, earlier) {
        g_hash_table_insert(by_key, student->key, student);
        if (student->summary != NULL && student->summary->submission != NULL)
            g_hash_table_insert(by_submission, student->summary->submission, student);
    }
    g_autoptr(GString) lines = g_string_new(NULL);
    FOR_EACH (const StudentRow, student, students) {
        const StudentRow *before = g_hash_table_lookup(by_key, student->key);
        if (before == NULL && student->summary != NULL && student->summary->submission != NULL)
            before = g_hash_table_lookup(by_submission, student->summary->submission);
        if (before != NULL)
            describe_change(lines, before, student);
    }
    return text_printable(lines->str);
}
