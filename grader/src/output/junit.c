#include "output/junit.h"

#include "common/files.h"
#include "common/text.h"
#include "output/terminal.h"

/* Some readers need a time. A real one would make the file differ from run to run. */
#define NO_TIME " time=\"0\""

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

/* One test case. `scored` is NULL where there are no points. */
typedef struct {
    const char *id;
    CheckStatus status;
    const char *message;
    const CheckResult *scored;
} Case;

static const char *count_outcome(Element *suite, CheckStatus status)
{
    suite->tests++;
    if (status == STATUS_PASS)
        return NULL;
    ++*(status == STATUS_FAIL ? &suite->failures : status == STATUS_ERROR ? &suite->errors : &suite->skipped);
    return status == STATUS_FAIL ? "failure" : status == STATUS_ERROR ? "error" : "skipped";
}

static void add_case(Element *suite, const char *suite_name, const Case *test)
{
    g_autofree char *name = escaped(test->id);
    g_string_append_printf(suite->xml, "    <testcase classname=\"%s\" name=\"%s\"" NO_TIME ">", suite_name, name);
    if (test->scored != NULL)
        g_string_append_printf(suite->xml,
                               "<properties><property name=\"score\" value=\"%g\"/>"
                               "<property name=\"max_score\" value=\"%g\"/></properties>",
                               test->scored->score, test->scored->max_score);
    const char *outcome = count_outcome(suite, test->status);
    if (outcome != NULL) {
        g_autofree char *message = escaped(test->message);
        g_autofree char *text = test->scored != NULL ? check_text(test->scored) : g_strdup(test->message);
        g_autofree char *detail = escaped(text);
        message[strcspn(message, "\n")] = '\0';
        g_string_append_printf(suite->xml, "<%s message=\"%s\">%s</%s>", outcome, message, detail, outcome);
    }
    g_string_append(suite->xml, "</testcase>\n");
}

static void append_counts(GString *xml, const Element *element)
{
    g_string_append_printf(xml, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\"" NO_TIME ">\n",
                           element->tests, element->failures, element->errors, element->skipped);
}

/* Uses up `tests`, an array of Case. */
static void add_suite(Element *all, const char *prefix, const char *name, GArray *tests)
{
    g_autofree char *whole_name = g_strconcat(prefix, name, NULL);
    g_autofree char *suite_name = escaped(whole_name);
    g_autoptr(GString) cases = g_string_new(NULL);
    Element suite = {.xml = cases};
    for (guint i = 0; i < tests->len; i++)
        add_case(&suite, suite_name, &g_array_index(tests, Case, i));
    g_array_set_size(tests, 0);
    g_string_append_printf(all->xml, "  <testsuite name=\"%s\"", suite_name);
    append_counts(all->xml, &suite);
    g_string_append_printf(all->xml, "%s  </testsuite>\n", cases->str);
    all->tests += suite.tests;
    all->failures += suite.failures;
    all->errors += suite.errors;
    all->skipped += suite.skipped;
}

static void add_result(Element *all, const Result *result, bool is_one_of_many)
{
    g_autofree char *prefix = is_one_of_many ? g_strconcat(result->submission, "/", NULL) : g_strdup("");
    g_autoptr(GArray) tests = g_array_new(FALSE, FALSE, sizeof(Case));
    if (result->status == RESULT_ERROR)
        add_suite(all, prefix, "grader",
                  g_array_append_vals(tests, &(Case){"finishes", STATUS_ERROR, result->cause, NULL}, 1));
    FOR_EACH (const PackagingItem, item, result->packaging) {
        Case test = {item->id, item->status == PACKAGING_FAIL ? STATUS_FAIL : STATUS_PASS, item->message, NULL};
        g_array_append_val(tests, test);
    }
    add_suite(all, prefix, "packaging", tests);
    FOR_EACH (const ExerciseResult, exercise, result->exercises) {
        FOR_EACH (const CheckResult, check, exercise->checks) {
            Case test = {check->finding->id, check->finding->status, check->finding->message, check};
            g_array_append_val(tests, test);
        }
        add_suite(all, prefix, exercise->name, tests);
    }
}

bool junit_write(const char *path, const GPtrArray *results, GError **error)
{
    g_autoptr(GString) suites = g_string_new(NULL);
    Element all = {.xml = suites};
    FOR_EACH (const Result, result, results)
        add_result(&all, result, results->len > 1);
    g_autoptr(GString) xml = g_string_new("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites");
    append_counts(xml, &all);
    g_string_append_printf(xml, "%s</testsuites>\n", suites->str);
    return file_write(path, xml->str, -1, error);
}
