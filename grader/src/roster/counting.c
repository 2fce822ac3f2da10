#include "roster/counting.h"

#include "roster/context.h"

static int compare_numbers(double left, double right)
{
    return (left > right) - (left < right);
}

static bool share_a_text(const GPtrArray *left, const GPtrArray *right)
{
    FOR_EACH (const char, text, left) {
        if (texts_have(right, text))
            return true;
    }
    return false;
}

/* Is `left` a later attempt from the same account as `right`, graded from another download? */
static bool is_later_attempt(const Origin *left, const Origin *right)
{
    if (left == NULL || !origin_is(right, left->system) || !share_a_text(left->users, right->users))
        return false;
    return left->order != right->order ? left->order > right->order : left->files->len > right->files->len;
}

static bool is_same_team(const Summary *left, const Summary *right)
{
    FOR_EACH (const TeamMember, member, left->members) {
        if (records_find(right->members, member->key) == NULL)
            return false;
    }
    return left->members->len == right->members->len;
}

static bool only_claims(const Summary *summary, const char *key)
{
    return ((const TeamMember *)records_find(summary->members, key))->is_claimed;
}

static bool is_own_copy(const Summary *summary, const char *key)
{
    return summary->copy_of_team != NULL && g_str_equal(((const TeamMember *)summary->members->pdata[0])->key, key);
}

/* Above 0 if `left` should count for the student rather than `right`. */
static int compare_candidates(const Summary *left, const Summary *right, const char *key, const char **why)
{
    /* Nobody changes another's grade just by naming them. */
    *why = "their own";
    int order = is_same_team(left, right) ? 0 : only_claims(right, key) - only_claims(left, key);
    if (order == 0) {
        *why = "the one that is still there";
        order = right->is_gone - left->is_gone;
    }
    if (order == 0) {
        *why = "the one that has their id";
        order = right->is_by_name - left->is_by_name;
    }
    if (order == 0 && left->time != 0 && right->time != 0) {
        *why = "the latest";
        order = compare_numbers((double)left->time, (double)right->time);
    }
    if (order == 0) {
        /* One that has no score yet may turn out to be the best. */
        *why = "the best, as nothing says which is later";
        order = summary_has_score(right) - summary_has_score(left);
    }
    return order != 0 ? order : compare_numbers(left->score, right->score);
}

static void drop_earlier_attempts(GPtrArray *candidates, GPtrArray *notices)
{
    for (guint i = candidates->len; i-- > 0;) {
        const Summary *earlier = candidates->pdata[i];
        FOR_EACH (const Summary, later, candidates) {
            if (!is_later_attempt(later->origin, earlier->origin))
                continue;
            if (!share_a_text(later->origin->files, earlier->origin->files))
                notices_add(notices, "Doubled",
                            "%s replaces %s, which has other files; to join them, grade both downloads in one command",
                            later->submission, earlier->submission);
            g_ptr_array_remove_index(candidates, i);
            break;
        }
    }
}

/* Where Moodle gives each member a copy of the team's work, those copies are one submission. */
static void drop_teammates_copies(GPtrArray *candidates, const char *key)
{
    const Summary *kept = NULL;
    FOR_EACH (const Summary, summary, candidates) {
        if (is_own_copy(summary, key) || (kept == NULL && summary->copy_of_team != NULL))
            kept = summary;
    }
    for (guint i = candidates->len; i-- > 0;) {
        const Summary *summary = candidates->pdata[i];
        if (summary != kept && summary->copy_of_team != NULL && !is_own_copy(summary, key))
            g_ptr_array_remove_index(candidates, i);
    }
}

static Summary *choose(GPtrArray *candidates, const TeamMember *member, GPtrArray *notices)
{
    drop_teammates_copies(candidates, member->key);
    drop_earlier_attempts(candidates, notices);
    Summary *best = candidates->pdata[0];
    const char *why = NULL;
    g_autoptr(GString) names = g_string_new(best->submission);
    for (guint i = 1; i < candidates->len; i++) {
        Summary *other = candidates->pdata[i];
        g_string_append_printf(names, ", %s", other->submission);
        if (compare_candidates(other, best, member->key, &why) > 0)
            best = other;
    }
    if (why != NULL)
        notices_add(notices, "Doubled", "%s is in %s; %s counts (%s)", member->id, names->str, best->submission, why);
    return best;
}

static Examination *examination_of_nothing(const Assignment *assignment)
{
    Examination *examination = examination_new(assignment->id, "", NULL);
    examination->cause = g_strdup("Nothing was handed in.");
    FOR_EACH_EXERCISE (exercise, assignment) {
        g_autoptr(GPtrArray) findings = records_new();
        FOR_EACH_CHECK (check, exercise) {
            Finding *finding = finding_new(check->id);
            finding_set(finding, STATUS_SKIP, "%s", examination->cause);
            g_ptr_array_add(findings, finding);
        }
        examination_add(examination, exercise->name, findings);
    }
    return examination;
}

/* Why the student may have handed something in after all, or NULL. */
static char *doubt_about(const char *key, const Student *student, const GPtrArray *doubtful)
{
    FOR_EACH (const Summary, summary, doubtful) {
        if (records_find(summary->candidates, key) != NULL)
            return g_strdup_printf("%s may be theirs", summary->submission);
    }
    FOR_EACH (const Summary, summary, doubtful) {
        if (summary->hides_teammates && student->team == NULL)
            return g_strdup("they may be in a group that handed in; give --teams");
    }
    const HandIn *newest = NULL;
    FOR_EACH (const HandIn, hand_in, student->hand_ins)
        newest = hand_in->participant != NULL ? hand_in : newest;
    return newest != NULL && newest->status.is_submitted ? g_strdup_printf("%s says that they handed in", newest->place)
                                                         : NULL;
}

/* A lab demo counts even if nothing was handed in. */
static void add_missing(ClassResults *results, const ClassRules *rules, const Student *student,
                        const GPtrArray *doubtful)
{
    g_autoptr(SubmissionContext) context = context_of_student(rules, student);
    g_autoptr(Summary) summary = NULL;
    if (context->marks->len > 0) {
        g_autoptr(Examination) examination = examination_of_nothing(rules->assignment);
        g_autoptr(Result) result = context_score(context, rules, examination, NULL);
        summary = context_summary(context, result);
    }
    const TeamMember *member = context->members->pdata[0];
    g_autofree char *doubt = doubt_about(member->key, student, doubtful);
    class_results_add_missing(results, member, summary, doubt);
}

static void add_present(ClassResults *results, const char *key, GPtrArray *candidates)
{
    const TeamMember *member = records_find(((Summary *)candidates->pdata[0])->members, key);
    Summary *summary = choose(candidates, member, results->notices);
    class_results_add(results, member, summary);
}

void class_add_students(ClassResults *results, const ClassRules *rules, const GPtrArray *summaries)
{
    g_autoptr(GHashTable) candidates =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) keys = g_ptr_array_new();
    g_autoptr(GPtrArray) doubtful = g_ptr_array_new();
    FOR_EACH (Summary, summary, summaries) {
        if (summary->candidates->len > 0 || summary->hides_teammates)
            g_ptr_array_add(doubtful, summary);
        FOR_EACH (const TeamMember, member, summary->members) {
            if (!g_hash_table_contains(candidates, member->key)) {
                g_hash_table_insert(candidates, member->key, g_ptr_array_new());
                g_ptr_array_add(keys, member->key);
            }
            g_ptr_array_add(g_hash_table_lookup(candidates, member->key), summary);
        }
    }
    FOR_EACH (const Student, student, rules->roster->students) {
        g_autofree char *key = id_key(student->id);
        if (g_hash_table_contains(candidates, key))
            add_present(results, key, g_hash_table_lookup(candidates, key));
        else
            add_missing(results, rules, student, doubtful);
        g_hash_table_remove(candidates, key);
    }
    FOR_EACH (const char, key, keys) {
        if (g_hash_table_contains(candidates, key))
            add_present(results, key, g_hash_table_lookup(candidates, key));
    }
}
