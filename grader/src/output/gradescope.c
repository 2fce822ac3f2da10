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
    g_autofree char *output = check_text(check);
    json_t *test = add_test(document, name, check->hidden ? "after_published" : "visible", output);
    /* Points that a person gives belong to Gradescope's manual part. And Gradescope shows 0 of 0 as passed, which a
     * check that never ran has not. */
    if (status == STATUS_PENDING || (status == STATUS_SKIP && check->max_score == 0))
        return;
    json_object_set_new(test, "score", json_points(check->score));
    json_object_set_new(test, "max_score", json_points(check->max_score));
    json_set_text(test, "status", status == STATUS_PASS ? "passed" : "failed");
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
        json_set_text(add_test(document, "for the staff", "hidden", flag->message), "status", "failed");
}

char *gradescope_render(Result *result)
{
    /* Without "text", <stdio.h> is read as a tag. */
    g_autoptr(json_t) document =
        json_pack("{so ss ss ss ss s[]}", "score", json_points(result->score), "output_format", "text",
                  "test_output_format", "text", "test_name_format", "text", "stdout_visibility", "hidden", "tests");
    json_set_text(document, "output", result->cause != NULL ? result->cause : result->marks_note);
    FOR_EACH_SCORED (check, result)
        add_check(document, check_exercise->name, check);
    add_notices(document, result);
    return json_to_file_text(document);
}
