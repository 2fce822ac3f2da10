/* Gradescope's results.json: one test for each check. */
#include "output/services.h"

#include "common/text.h"
#include "output/terminal.h"

enum {
    MOST_LINES = 200,
    MOST_COLUMNS = 200
};

static json_t *add_test(json_t *document, const char *name, const char *visibility, const char *output)
{
    g_autofree char *printable = text_printable(output != NULL ? output : "");
    g_autofree char *excerpt = text_excerpt(printable, MOST_LINES, MOST_COLUMNS);
    json_t *test =
        json_pack("{so ss so}", "name", json_text(name), "visibility", visibility, "output", json_text(excerpt));
    json_append_to(document, "tests", test);
    return test;
}

static void add_check(json_t *document, const char *exercise, const CheckResult *check)
{
    CheckStatus status = check->finding->status;
    g_autofree char *name = g_strdup_printf("%s: %s", exercise, check->title);
    g_autofree char *text = check_text(check);
    g_autofree char *output = g_strconcat(status == STATUS_SKIP      ? "Not tried. "
                                          : status == STATUS_PENDING ? "Pending. "
                                                                     : "",
                                          text, NULL);
    json_t *test = add_test(document, name, check->hidden ? "after_published" : "visible", output);
    /* Points that a person gives belong to Gradescope's manual part. A check that never ran and is worth nothing has
     * neither passed nor failed, and Gradescope would show its 0 of 0 as passed. */
    if (status == STATUS_PENDING || (status == STATUS_SKIP && check->max_score == 0))
        return;
    json_object_set_new(test, "score", json_points(check->score));
    json_object_set_new(test, "max_score", json_points(check->max_score));
    json_set_text(test, "status", status == STATUS_PASS ? "passed" : "failed");
}

static void add_staff_note(json_t *document, const char *message)
{
    json_set_text(add_test(document, "for the staff", "hidden", message), "status", "failed");
}

static void add_notices(json_t *document, const Result *result)
{
    FOR_EACH (const PackagingItem, item, result->packaging) {
        g_autofree char *name = g_strconcat("packaging: ", item->id, NULL);
        if (item->status != PACKAGING_PASS)
            json_set_text(add_test(document, name, "visible", item->message), "status",
                          item->status == PACKAGING_FAIL ? "failed" : "passed");
    }
    /* A percentage off would give away the hidden total. */
    FOR_EACH (const Adjustment, adjustment, result->adjustments) {
        json_t *test = add_test(document, "adjustment", "after_published", adjustment->reason);
        json_object_set_new(test, "score", json_points(adjustment->points));
    }
    FOR_EACH (const Flag, flag, result->flags)
        add_staff_note(document, flag->message);
    const char *doubt = result->origin != NULL ? result->origin->time_doubt : NULL;
    if (doubt != NULL && result->lateness != NULL) {
        g_autofree char *note =
            g_strconcat("It is not known when this was handed in, so it counts as on time: ", doubt, NULL);
        add_staff_note(document, note);
    }
}

char *gradescope_render(Result *result)
{
    /* Without "text", <stdio.h> is read as a tag. */
    g_autoptr(json_t) document =
        json_pack("{so ss ss ss ss s[]}", "score", json_points(result->score), "output_format", "text",
                  "test_output_format", "text", "test_name_format", "text", "stdout_visibility", "hidden", "tests");
    g_autofree char *waiting = service_waiting_text(result);
    g_autofree char *output = g_strconcat(waiting, result->cause != NULL ? result->cause : result->marks_note, NULL);
    json_set_text(document, "output", *g_strchomp(output) != '\0' ? output : NULL);
    FOR_EACH_SCORED (check, result)
        add_check(document, check_exercise->name, check);
    add_notices(document, result);
    return json_to_file_text(document);
}
