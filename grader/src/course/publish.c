/* Scores every stored submission under today's terms, and writes the class's files from the outcome. */
#include "course/internal.h"
#include "course/similarity.h"
#include "report/pages.h"
#include "score/score.h"
#include "util/error.h"
#include "util/files.h"
#include "util/text.h"

enum {
    MOST_NOTICES_OF_A_KIND = 8
};

bool publish_file(const Course *course, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(store_folder(course->store), name, NULL);
    g_autofree char *saved = NULL;
    if (text == NULL) {
        tree_remove(path);
        return true;
    }
    return (g_file_get_contents(path, &saved, NULL, NULL) && g_str_equal(saved, text)) ||
           file_write(path, text, -1, error);
}

/* The marks, extensions and ignored names that mean nobody. `keys` are those of every submission. */
static json_t *loose_references(const Course *course, const json_t *keys, bool only_sure)
{
    json_t *notices = json_array();
    const char *problem = course->roster->is_complete ? "is not one student on the roster, nor a submission"
                                                      : "matches no submission, and there is no --roster to look in";
    g_autoptr(json_t) references = json_copy(course->marks);
    /* Without a roster, an extension may be for somebody who is still working. */
    if (course->roster->is_complete || !only_sure)
        json_array_extend(references, course->settings->extensions);
    size_t index;
    const json_t *entry;
    json_array_foreach (references, index, entry) {
        const char *student = json_get_text(entry, "student");
        if (json_object_get(keys, json_get_text(entry, "key")) == NULL &&
            roster_find_typed(course->roster, student) == NULL)
            add_notice(notices, "Unknown", "%s: '%s' %s", json_get_text(entry, "place"), student, problem);
    }
    json_array_foreach (course->settings->ignored, index, entry) {
        g_autofree char *key = id_key(json_get_text(entry, "submission"));
        if (json_object_get(keys, key) == NULL)
            add_notice(notices, "Unknown", "%s: there is no submission '%s'", json_get_text(entry, "place"),
                       json_get_text(entry, "submission"));
    }
    return notices;
}

static bool is_ignored(const Course *course, const char *name)
{
    g_autofree char *key = id_key(name);
    for (size_t i = 0; i < json_array_size(course->settings->ignored); i++) {
        g_autofree char *ignored = id_key(json_get_text(json_array_get(course->settings->ignored, i), "submission"));
        if (g_str_equal(key, ignored))
            return true;
    }
    return false;
}

static bool summarise_all(Course *course, json_t *summaries, json_t *notices, GError **error)
{
    g_autoptr(GPtrArray) names = store_names(course->store);
    g_autoptr(json_t) keys = json_object();
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autoptr(json_t) findings = store_load_findings(course->store, name, error);
        if (findings == NULL)
            return false;
        g_auto(Standing) standing;
        standing_init(&standing, course, name, json_object_get(findings, "origin"));
        g_autoptr(json_t) result = result_for(course, findings, &standing);
        if (!course_save(course, findings, result, error))
            return false;
        json_object_update(keys, standing.keys);
        if (is_ignored(course, name))
            continue;
        json_t *summary = summary_new(course, result, &standing);
        json_object_set(summary, "notices", standing.notices);
        json_array_append_new(summaries, summary);
    }
    g_autoptr(json_t) loose = loose_references(course, keys, false);
    json_array_extend(notices, loose);
    return true;
}

/* Only what counts for somebody is worth a person's time. */
static void add_notices_of(json_t *notices, const json_t *summary)
{
    const char *name = json_get_text(summary, "submission");
    double later_commits = json_get_number(json_object_get(summary, "origin"), "later_commits");
    json_array_extend(notices, json_object_get(summary, "notices"));
    if (json_text_is(summary, "status", "error"))
        add_notice(notices, "Not graded", "%s: %s", name,
                   json_get_text(summary, "cause") != NULL ? json_get_text(summary, "cause") : "the grader failed");
    if (json_get_number(summary, "days_late") > 0 &&
        json_object_get(json_object_get(summary, "origin"), "resubmitted") != NULL)
        add_notice(notices, "Late", "%s counts as the latest attempt; the download also has an earlier one", name);
    if (later_commits > 0)
        add_notice(notices, "Late", "%s: %g commit%s came too late to count", name, later_commits,
                   later_commits > 1 ? "s" : "");
}

static void print_notices(const Course *course, const json_t *document)
{
    g_autoptr(json_t) by_kind = json_object();
    size_t index;
    json_t *entry;
    json_array_foreach (json_object_get(document, "notices"), index, entry)
        json_append_to(by_kind, json_get_text(entry, "kind"), json_incref(json_object_get(entry, "message")));
    g_autoptr(GString) text = g_string_new(NULL);
    const char *kind;
    json_object_foreach (by_kind, kind, entry) {
        size_t count = json_array_size(entry);
        g_string_append_printf(text, "%s (%zu):\n", kind, count);
        for (size_t i = 0; i < MIN(count, MOST_NOTICES_OF_A_KIND); i++) {
            g_autofree char *line = g_strdelimit(g_strdup(json_string_value(json_array_get(entry, i))), "\n", ' ');
            g_string_append_printf(text, "  %s\n", line);
        }
        if (count > MOST_NOTICES_OF_A_KIND)
            g_string_append_printf(text, "  and %zu more, on the class page\n", count - MOST_NOTICES_OF_A_KIND);
    }
    size_t pending = 0;
    json_array_foreach (json_object_get(document, "summaries"), index, entry)
        pending += json_get_number(entry, "pending_score") > 0;
    if (pending > 0)
        g_string_append_printf(text, "%zu submission%s for marks: fill in %s/%s, then run heapgrade rescore.\n",
                               pending, pending > 1 ? "s wait" : " waits", store_folder(course->store), MARKS_FORM);
    g_autofree char *shown = text_printable(text->str);
    g_printerr("%s", shown);
}

static bool publish_similarity(const Course *course, json_t *document, GError **error)
{
    const json_t *summaries = json_object_get(document, "summaries");
    g_autoptr(json_t) pairs = NULL;
    g_autoptr(GError) problem = NULL;
    if (course->settings->similarity && json_array_size(summaries) > 1)
        pairs = similarity_pairs(course->store, course->assignment, course->settings->starter, summaries, &problem);
    /* Grades do not depend on it, so its failure stops nothing. */
    if (problem != NULL)
        add_notice(json_object_get(document, "notices"), "Similarity", "nothing was compared: %s", problem->message);
    if (pairs == NULL)
        return publish_file(course, SIMILARITY_PAGE, NULL, error);
    json_object_set(document, "similar", pairs);
    g_autofree char *page = similarity_page(document, error);
    return page != NULL && publish_file(course, SIMILARITY_PAGE, page, error);
}

bool course_publish(Course *course, GError **error)
{
    g_autoptr(json_t) summaries = json_array();
    json_t *document = json_pack("{sssos[]s[]s[]}", "title", course->assignment->title, "max_score",
                                 json_points(score_maximum(course->assignment, course->settings->weights, "total")),
                                 "students", "summaries", "notices");
    json_decref(course->class_document);
    course->class_document = document;
    json_t *notices = json_object_get(document, "notices");
    if (!summarise_all(course, summaries, notices, error))
        return false;
    class_add_students(course, document, summaries);
    size_t index;
    json_t *summary;
    json_array_foreach (json_object_get(document, "summaries"), index, summary) {
        add_notices_of(notices, summary);
        json_object_del(summary, "notices");
    }
    class_add_statistics(course, document);
    if (!class_write_sheets(course, document, error) || !publish_similarity(course, document, error))
        return false;
    g_autofree char *page = class_page(document, error);
    if (page == NULL || !publish_file(course, CLASS_PAGE, page, error))
        return false;
    print_notices(course, document);
    return class_report_changes(course, document, error);
}

bool course_rescore(Course *course, GError **error)
{
    g_autoptr(GPtrArray) names = store_names(course->store);
    g_autoptr(json_t) keys = json_object();
    g_autoptr(json_t) doubtful = loose_references(course, keys, true);
    for (guint i = 0; json_array_size(doubtful) > 0 && i < names->len; i++) {
        g_autoptr(json_t) findings = store_load_findings(course->store, names->pdata[i], error);
        if (findings == NULL)
            return false;
        g_auto(Standing) standing;
        standing_init(&standing, course, names->pdata[i], json_object_get(findings, "origin"));
        json_object_update(keys, standing.keys);
    }
    g_autoptr(json_t) loose = loose_references(course, keys, true);
    if (json_array_size(loose) > 0) {
        g_autofree char *shown = text_printable(json_get_text(json_array_get(loose, 0), "message"));
        return fail_usage(error, "%s", shown);
    }
    return course_files_remember(&course->files, course->store, error) && course_publish(course, error);
}
