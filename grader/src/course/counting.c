/* Chooses the submission that counts for each student, and says who is missing, unknown or doubled. */
#include "course/internal.h"

static const json_t *origin_field(const json_t *summary, const char *key)
{
    return json_object_get(json_object_get(summary, "origin"), key);
}

static int compare_numbers(double left, double right)
{
    return (left > right) - (left < right);
}

static bool share_a_string(const json_t *left, const json_t *right)
{
    for (size_t i = 0; i < json_array_size(left); i++) {
        for (size_t j = 0; j < json_array_size(right); j++) {
            if (json_equal(json_array_get(left, i), json_array_get(right, j)))
                return true;
        }
    }
    return false;
}

/* Above 0 if `left` is a later attempt from the same account as `right`, graded from another download. */
static int compare_attempts(const json_t *left, const json_t *right)
{
    if (!json_equal(origin_field(left, "system"), origin_field(right, "system")) ||
        !share_a_string(origin_field(left, "users"), origin_field(right, "users")))
        return 0;
    int order = compare_numbers(json_number_value(origin_field(left, "order")),
                                json_number_value(origin_field(right, "order")));
    return order != 0 ? order
                      : compare_numbers((double)json_array_size(origin_field(left, "files")),
                                        (double)json_array_size(origin_field(right, "files")));
}

static bool is_same_team(const json_t *left, const json_t *right)
{
    const json_t *ours = json_object_get(left, "members");
    const json_t *theirs = json_object_get(right, "members");
    for (size_t i = 0; i < json_array_size(ours); i++) {
        if (json_find(theirs, "key", json_get_text(json_array_get(ours, i), "key")) == NULL)
            return false;
    }
    return json_array_size(ours) == json_array_size(theirs);
}

static bool only_claims(const json_t *summary, const char *key)
{
    return json_is_true(json_object_get(json_find(json_object_get(summary, "members"), "key", key), "is_claimed"));
}

/* Above 0 if `left` should count for the student rather than `right`. */
static int compare_candidates(const json_t *left, const json_t *right, const char *key, const char **why)
{
    /* Nobody changes another's grade just by naming them. */
    *why = "their own";
    int order = is_same_team(left, right) ? 0 : only_claims(right, key) - only_claims(left, key);
    if (order == 0 && json_get_number(left, "time") != 0 && json_get_number(right, "time") != 0) {
        *why = "the latest";
        order = compare_numbers(json_get_number(left, "time"), json_get_number(right, "time"));
    }
    if (order == 0) {
        *why = "the best, as nothing says which is later";
        order = json_text_is(left, "status", "error") - json_text_is(right, "status", "error");
    }
    return order != 0 ? order : compare_numbers(json_get_number(left, "score"), json_get_number(right, "score"));
}

static void drop_earlier_attempts(json_t *candidates, json_t *notices)
{
    for (size_t i = json_array_size(candidates); i-- > 0;) {
        const json_t *earlier = json_array_get(candidates, i);
        size_t index;
        const json_t *later;
        json_array_foreach (candidates, index, later) {
            if (compare_attempts(later, earlier) <= 0)
                continue;
            if (!share_a_string(origin_field(later, "files"), origin_field(earlier, "files")))
                add_notice(notices, "Doubled",
                           "%s replaces %s, which has other files; to join them, grade both downloads in one command",
                           json_get_text(later, "submission"), json_get_text(earlier, "submission"));
            json_array_remove(candidates, i);
            break;
        }
    }
}

static json_t *choose(json_t *candidates, const json_t *member, json_t *notices)
{
    drop_earlier_attempts(candidates, notices);
    json_t *best = json_array_get(candidates, 0);
    const char *why = NULL;
    g_autoptr(GString) names = g_string_new(json_get_text(best, "submission"));
    for (size_t i = 1; i < json_array_size(candidates); i++) {
        json_t *other = json_array_get(candidates, i);
        g_string_append_printf(names, ", %s", json_get_text(other, "submission"));
        if (compare_candidates(other, best, json_get_text(member, "key"), &why) > 0)
            best = other;
    }
    if (why != NULL)
        add_notice(notices, "Doubled", "%s is in %s; %s counts (%s)", json_get_text(member, "id"), names->str,
                   json_get_text(best, "submission"), why);
    return best;
}

static void add_row(json_t *document, const json_t *member, const char *status, json_t *summary)
{
    json_append_to(document, "students",
                   json_pack("{sssssO*sssO*}", "id", json_get_text(member, "id"), "key", json_get_text(member, "key"),
                             "name", json_object_get(member, "name"), "status", status, "summary", summary));
}

static json_t *findings_of_nothing(const Assignment *assignment)
{
    json_t *findings = json_pack("{ssss}", "submission", "", "cause", "Nothing was handed in.");
    for (uint32_t i = 0; i < assignment->exercises_count; i++) {
        const Exercise *exercise = &assignment->exercises[i];
        json_t *checks = json_array();
        for (uint32_t j = 0; j < exercise->checks_count; j++)
            json_array_append_new(checks, json_pack("{ssss}", "id", exercise->checks[j].id, "status", "skip"));
        json_append_to(findings, "exercises", json_pack("{ssso}", "name", exercise->name, "checks", checks));
    }
    return findings;
}

/* A lab demo counts even if nothing was handed in. */
static void add_missing(const Course *course, json_t *document, const Student *student)
{
    g_auto(Standing) standing;
    standing_init(&standing, course, NULL, NULL);
    standing_add_student(&standing, student, false);
    g_autoptr(json_t) summary = NULL;
    if (json_find(course->marks, "key", json_get_text(json_array_get(standing.members, 0), "key")) != NULL) {
        g_autoptr(json_t) findings = findings_of_nothing(course->assignment);
        g_autoptr(json_t) result = result_for(course, findings, &standing);
        summary = summary_new(course, result, &standing);
    }
    add_row(document, json_array_get(standing.members, 0), "missing", summary);
    g_autofree char *who = members_text(standing.members);
    add_notice(json_object_get(document, "notices"), "Missing", "%s", who);
}

static void add_present(json_t *document, const char *key, json_t *candidates, GHashTable *counted)
{
    json_t *notices = json_object_get(document, "notices");
    const json_t *member = json_find(json_object_get(json_array_get(candidates, 0), "members"), "key", key);
    json_t *summary = choose(candidates, member, notices);
    bool is_unknown = json_is_true(json_object_get(member, "is_unknown"));
    add_row(document, member, is_unknown ? "unknown" : json_get_text(summary, "status"), summary);
    if (is_unknown)
        add_notice(notices, "Unknown", "%s matches nobody on the roster", json_get_text(summary, "submission"));
    if (g_hash_table_add(counted, summary))
        json_append_to(document, "summaries", json_incref(summary));
}

void class_add_students(const Course *course, json_t *document, const json_t *summaries)
{
    g_autoptr(json_t) candidates_by_key = json_object();
    for (size_t i = 0; i < json_array_size(summaries); i++) {
        json_t *summary = json_array_get(summaries, i);
        const json_t *members = json_object_get(summary, "members");
        for (size_t j = 0; j < json_array_size(members); j++)
            json_append_to(candidates_by_key, json_get_text(json_array_get(members, j), "key"), json_incref(summary));
    }
    g_autoptr(GHashTable) counted = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < course->roster->students->len; i++) {
        const Student *student = course->roster->students->pdata[i];
        g_autofree char *key = id_key(student->id);
        if (json_object_get(candidates_by_key, key) != NULL)
            add_present(document, key, json_object_get(candidates_by_key, key), counted);
        else
            add_missing(course, document, student);
        json_object_del(candidates_by_key, key);
    }
    const char *key;
    json_t *candidates;
    json_object_foreach (candidates_by_key, key, candidates)
        add_present(document, key, candidates, counted);
}
