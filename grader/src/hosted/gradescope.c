/* Gradescope's results.json: one test for each check. */
#include "hosted/hosted.h"

#include "report/check_text.h"
#include "util/text.h"

enum {
    MOST_LINES = 200,
    MOST_COLUMNS = 200
};

json_t *gradescope_origin(const char *path)
{
    g_autofree char *file = g_build_filename(path, "..", "submission_metadata.json", NULL);
    g_autoptr(json_t) metadata = json_read_file(file, NULL);
    /* A regrade runs later, so the clock says nothing about lateness. */
    const char *created = json_get_text(metadata, "created_at");
    g_autoptr(GDateTime) time = created != NULL ? g_date_time_new_from_iso8601(created, NULL) : NULL;
    if (time == NULL)
        return NULL;
    g_autofree char *submitted = g_date_time_format(time, "%FT%T%:z");
    json_t *origin = json_pack("{ss ss s[]}", "system", "gradescope", "submitted", submitted, "users");
    size_t index = 0;
    json_t *user = NULL;
    json_array_foreach (json_object_get(metadata, "users"), index, user) {
        if (json_get_text(user, "email") != NULL)
            json_append_to(origin, "users", json_text(json_get_text(user, "email")));
    }
    return origin;
}

static json_t *add_test(json_t *document, const char *name, const char *visibility, const char *output)
{
    g_autofree char *printable = text_printable(output != NULL ? output : "");
    g_autofree char *excerpt = text_excerpt(printable, MOST_LINES, MOST_COLUMNS);
    json_t *test =
        json_pack("{so ss so}", "name", json_text(name), "visibility", visibility, "output", json_text(excerpt));
    json_append_to(document, "tests", test);
    return test;
}

static void add_check(json_t *document, const json_t *exercise, const json_t *check)
{
    g_autofree char *name = g_strdup_printf("%s: %s", json_get_text(exercise, "name"), json_get_text(check, "title"));
    g_autofree char *output = check_text(check);
    bool is_hidden = json_is_true(json_object_get(check, "hidden"));
    json_t *test = add_test(document, name, is_hidden ? "after_published" : "visible", output);
    /* Points that a person gives belong to Gradescope's manual part. */
    if (json_text_is(check, "status", "pending"))
        return;
    json_object_set(test, "score", json_object_get(check, "score"));
    json_object_set(test, "max_score", json_object_get(check, "max_score"));
    bool is_lost =
        json_text_is(check, "status", "fail") || json_get_number(check, "score") < json_get_number(check, "max_score");
    json_set_text(test, "status", is_lost ? "failed" : "passed");
}

static void add_notices(json_t *document, const json_t *result)
{
    size_t index = 0;
    json_t *item = NULL;
    json_array_foreach (json_object_get(result, "packaging"), index, item) {
        g_autofree char *name = g_strconcat("packaging: ", json_get_text(item, "id"), NULL);
        if (!json_text_is(item, "status", "pass"))
            json_set_text(add_test(document, name, "visible", json_get_text(item, "message")), "status",
                          json_text_is(item, "status", "fail") ? "failed" : "passed");
    }
    /* A percentage off would give away the hidden total. */
    json_array_foreach (json_object_get(result, "adjustments"), index, item) {
        json_t *test = add_test(document, "adjustment", "after_published", json_get_text(item, "reason"));
        json_object_set(test, "score", json_object_get(item, "points"));
    }
    json_array_foreach (json_object_get(result, "flags"), index, item)
        json_set_text(add_test(document, "for the staff", "hidden", json_get_text(item, "message")), "status",
                      "failed");
}

char *gradescope_render(json_t *result)
{
    /* Without "text", <stdio.h> is read as a tag. */
    g_autoptr(json_t) document =
        json_pack("{sO ss ss ss ss s[]}", "score", json_object_get(result, "score"), "output_format", "text",
                  "test_output_format", "text", "test_name_format", "text", "stdout_visibility", "hidden", "tests");
    const char *cause = json_get_text(result, "cause");
    json_set_text(document, "output", cause != NULL ? cause : json_get_text(result, "marks_note"));
    size_t index = 0;
    json_t *exercise = NULL;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise) {
        const json_t *checks = json_object_get(exercise, "checks");
        for (size_t i = 0; i < json_array_size(checks); i++)
            add_check(document, exercise, json_array_get(checks, i));
    }
    add_notices(document, result);
    g_autofree char *text = json_to_text(document, true);
    return g_strconcat(text, "\n", NULL);
}
