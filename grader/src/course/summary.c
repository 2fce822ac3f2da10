/* Keeps of each result the little that the class's files need, and counts over the class. */
#include "course/internal.h"
#include "report/pages.h"
#include "util/digest.h"

static void copy_fields(json_t *to, const json_t *from, const char *const *keys)
{
    for (; *keys != NULL; keys++) {
        if (json_object_get(from, *keys) != NULL)
            json_object_set(to, *keys, json_object_get(from, *keys));
    }
}

static void add_files(json_t *summary, const Course *course, const char *name)
{
    g_autofree char *feedback = store_feedback_folder(course->store, name);
    g_autofree char *folder_name = g_path_get_basename(feedback);
    g_autofree char *page = g_build_filename("feedback", folder_name, STUDENT_PAGE, NULL);
    json_set_text(summary, "page", page);

    g_autofree char *folder = store_sources_folder(course->store, name);
    GChecksum *digest = digest_new();
    digest_add_folder(digest, folder, NULL);
    g_autofree char *text = digest_finish(digest);
    json_set_text(summary, "digest", text);
}

static void add_exercise(json_t *summary, const json_t *exercise)
{
    json_t *brief = json_object();
    copy_fields(brief, exercise, (const char *const[]){"name", "score", "max_score", NULL});
    json_append_to(summary, "exercises", brief);
    size_t index;
    const json_t *check;
    json_array_foreach (json_object_get(exercise, "checks"), index, check) {
        g_autofree char *item = g_strjoin("/", json_get_text(exercise, "name"), json_get_text(check, "id"), NULL);
        double lost = json_get_number(check, "max_score") - json_get_number(check, "score");
        const char *status = json_object_get(check, "marked") != NULL ? "marked" : json_get_text(check, "status");
        if (!g_str_equal(status, "pass"))
            json_object_set_new(json_object_get(summary, "unpassed"), item,
                                json_pack("{ssso}", "status", status, "lost", json_points(lost)));
        else if (json_object_get(check, "metric") != NULL)
            json_object_set(json_object_get(summary, "metrics"), item, json_object_get(check, "metric"));
    }
}

json_t *summary_new(const Course *course, const json_t *result, const Standing *standing)
{
    json_t *summary = json_pack("{sOs{}s{}s[]sI}", "members", standing->members, "unpassed", "metrics", "marks", "time",
                                (json_int_t)standing->time);
    copy_fields(summary, result,
                (const char *const[]){"submission", "status", "cause", "score", "max_score", "pending_score",
                                      "days_late", "origin", "adjustments", "flags", NULL});
    g_autofree char *who = members_text(standing->members);
    json_set_text(summary, "who", who);
    size_t index;
    const json_t *entry;
    json_array_foreach (standing->marks, index, entry) {
        json_t *mark = json_object();
        copy_fields(mark, entry, (const char *const[]){"item", "points", "reason", NULL});
        json_append_to(summary, "marks", mark);
    }
    json_array_foreach (json_object_get(result, "exercises"), index, entry)
        add_exercise(summary, entry);
    if (*json_get_text(result, "submission") != '\0')
        add_files(summary, course, json_get_text(result, "submission"));
    else
        json_object_del(summary, "submission");
    return summary;
}

static json_t *tally_of(const json_t *summaries, const Exercise *exercise, const Check *check, const char *item)
{
    json_t *tally = json_pack("{sssssssss[]}", "item", item, "exercise", exercise->name, "title", check->title, "id",
                              check->id, "failures");
    size_t index;
    json_t *summary;
    json_array_foreach (summaries, index, summary) {
        if (json_find(json_object_get(summary, "exercises"), "name", exercise->name) == NULL ||
            json_object_get(summary, "cause") != NULL)
            continue;
        const json_t *outcome = json_object_get(json_object_get(summary, "unpassed"), item);
        const char *status = outcome != NULL ? json_get_text(outcome, "status") : "pass";
        json_object_set_new(tally, status, json_integer(json_integer_value(json_object_get(tally, status)) + 1));
        if (g_str_equal(status, "fail"))
            json_array_append(json_object_get(tally, "failures"), summary);
    }
    return tally;
}

static int by_value_descending(const void *left, const void *right)
{
    double first = json_get_number(*(json_t *const *)left, "value");
    double second = json_get_number(*(json_t *const *)right, "value");
    return (first < second) - (first > second);
}

/* Equal values share a rank, so a tie at the last place names more than rank_top. A value of 0 wins nothing. */
static json_t *ranking_of(const json_t *summaries, const Check *check, const char *item)
{
    g_autoptr(GPtrArray) places = g_ptr_array_new();
    size_t index;
    json_t *summary;
    json_array_foreach (summaries, index, summary) {
        json_t *metric = json_object_get(json_object_get(summary, "metrics"), item);
        if (metric == NULL)
            continue;
        json_t *place = json_copy(metric);
        json_object_set(place, "summary", summary);
        g_ptr_array_add(places, place);
    }
    g_ptr_array_sort(places, by_value_descending);
    json_t *ranking = json_pack("{sssssis[]}", "item", item, "title", check->title, "top", check->rank_top, "places");
    for (guint i = 0, rank = 1; i < places->len; i++) {
        if (i > 0 && by_value_descending(&places->pdata[i - 1], &places->pdata[i]) != 0)
            rank = i + 1;
        json_t *place = places->pdata[i];
        json_object_set_new(place, "rank", json_integer(rank));
        json_object_set_new(place, "is_top",
                            json_boolean(rank <= check->rank_top && json_get_number(place, "value") > 0));
        json_append_to(ranking, "places", place);
    }
    return ranking;
}

void class_add_statistics(const Course *course, json_t *document)
{
    const json_t *summaries = json_object_get(document, "summaries");
    for (uint32_t i = 0; i < course->assignment->exercises_count; i++) {
        const Exercise *exercise = &course->assignment->exercises[i];
        json_append_to(document, "exercises", json_pack("{ssss*}", "name", exercise->name, "title", exercise->title));
        for (uint32_t j = 0; j < exercise->checks_count; j++) {
            const Check *check = &exercise->checks[j];
            g_autofree char *item = g_strjoin("/", exercise->name, check->id, NULL);
            json_append_to(document, "checks", tally_of(summaries, exercise, check, item));
            g_autoptr(json_t) ranking = check->rank_top > 0 ? ranking_of(summaries, check, item) : NULL;
            if (json_array_size(json_object_get(ranking, "places")) > 0)
                json_append_to(document, "rankings", json_incref(ranking));
        }
    }
}
