#include "report/junit.h"

#include "report/check_text.h"
#include "util/files.h"
#include "util/text.h"

typedef struct {
    GString *xml;
    guint tests;
    guint failures;
    guint errors;
    guint skipped;
} Element;

/* XML 1.0 forbids control characters and two non-characters, even escaped. */
static char *escaped(const char *text)
{
    g_autofree char *printable = text_printable(text != NULL ? text : "");
    g_autoptr(GString) allowed = g_string_new(printable);
    g_string_replace(allowed, "\xef\xbf\xbe", "?", 0);
    g_string_replace(allowed, "\xef\xbf\xbf", "?", 0);
    return g_markup_escape_text(allowed->str, -1);
}

static const char *count_outcome(Element *suite, const json_t *check)
{
    suite->tests++;
    if (json_text_is(check, "status", "pass") || json_text_is(check, "status", "note"))
        return NULL;
    if (json_text_is(check, "status", "fail")) {
        suite->failures++;
        return "failure";
    }
    if (json_text_is(check, "status", "error")) {
        suite->errors++;
        return "error";
    }
    suite->skipped++;
    return "skipped";
}

static void append_points(GString *xml, const json_t *scored)
{
    if (json_object_get(scored, "max_score") == NULL)
        return;
    g_string_append_printf(
        xml,
        "<properties><property name=\"score\" value=\"%g\"/><property name=\"max_score\" value=\"%g\"/></properties>",
        json_get_number(scored, "score"), json_get_number(scored, "max_score"));
}

static void add_case(Element *suite, const char *suite_name, const json_t *check)
{
    g_autofree char *name = escaped(json_get_text(check, "id"));
    g_string_append_printf(suite->xml, "    <testcase classname=\"%s\" name=\"%s\">", suite_name, name);
    append_points(suite->xml, check);
    const char *outcome = count_outcome(suite, check);
    if (outcome != NULL) {
        g_autofree char *message = escaped(json_get_text(check, "message"));
        g_autofree char *text = check_text(check);
        g_autofree char *detail = escaped(text);
        message[strcspn(message, "\n")] = '\0';
        g_string_append_printf(suite->xml, "<%s message=\"%s\">%s</%s>", outcome, message, detail, outcome);
    }
    g_string_append(suite->xml, "</testcase>\n");
}

static void append_counts(GString *xml, const Element *element)
{
    g_string_append_printf(xml, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\">\n", element->tests,
                           element->failures, element->errors, element->skipped);
}

static void add_suite(Element *all, const char *prefix, const char *name, const json_t *checks)
{
    g_autofree char *whole_name = g_strconcat(prefix, name, NULL);
    g_autofree char *suite_name = escaped(whole_name);
    g_autoptr(GString) cases = g_string_new(NULL);
    Element suite = {.xml = cases};
    for (size_t i = 0; i < json_array_size(checks); i++)
        add_case(&suite, suite_name, json_array_get(checks, i));
    g_string_append_printf(all->xml, "  <testsuite name=\"%s\"", suite_name);
    append_counts(all->xml, &suite);
    g_string_append_printf(all->xml, "%s  </testsuite>\n", cases->str);
    all->tests += suite.tests;
    all->failures += suite.failures;
    all->errors += suite.errors;
    all->skipped += suite.skipped;
}

static void add_result(Element *all, const json_t *result, bool is_one_of_many)
{
    g_autofree char *prefix =
        is_one_of_many ? g_strconcat(json_get_text(result, "submission"), "/", NULL) : g_strdup("");
    if (json_text_is(result, "status", "error")) {
        g_autoptr(json_t) checks = json_pack("[{ss ss sO?}]", "id", "finishes", "status", "error", "message",
                                             json_object_get(result, "cause"));
        add_suite(all, prefix, "grader", checks);
    }
    add_suite(all, prefix, "packaging", json_object_get(result, "packaging"));
    size_t index = 0;
    json_t *exercise = NULL;
    json_array_foreach (json_object_get(result, "exercises"), index, exercise)
        add_suite(all, prefix, json_get_text(exercise, "name"), json_object_get(exercise, "checks"));
}

bool junit_write(const char *path, const json_t *results, GError **error)
{
    g_autoptr(GString) suites = g_string_new(NULL);
    Element all = {.xml = suites};
    for (size_t i = 0; i < json_array_size(results); i++)
        add_result(&all, json_array_get(results, i), json_array_size(results) > 1);
    g_autoptr(GString) xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    append_counts(xml, &all);
    g_string_append_printf(xml, "%s</testsuites>\n", suites->str);
    return file_write(path, xml->str, -1, error);
}
