/* The build check, and the telling of a failed build. */
#include "checks/checks.h"

#include "util/pattern.h"
#include "util/text.h"

enum {
    SHOWN_LINES = 24,
    SHOWN_COLUMNS = 200
};

/* The log from its first error on, so that warnings cannot push the cause out of sight. */
static const char *from_first_error(const char *log)
{
    gssize start =
        pattern_find("^(.*: [Ii]n (member )?function .*\\n)?.*(error: |undefined reference|multiple def)", log);
    return log + MAX(start, 0);
}

void finding_set_build_failure(json_t *finding, const StepOutcome *outcome)
{
    g_autofree char *log = text_excerpt(from_first_error(outcome->log), SHOWN_LINES, SHOWN_COLUMNS);
    g_autofree char *missing = pattern_capture("undefined reference to [`']([^'\\n]+)'", log, 1);
    if (!g_str_equal(outcome->failure, "failed"))
        finding_set(finding, "fail", "The compiler %s.", outcome->failure);
    else if (pattern_occurs("(multiple definition|redefinition) of [`'](int )?main\\b", log))
        finding_set(finding, "fail", "The code has a main function of its own, and the tests bring theirs.");
    else if (missing != NULL)
        finding_set(finding, "fail", "The code does not link: %s is not defined.", missing);
    else
        finding_set(finding, "fail", "The code does not compile.");
    if (log[0] != '\0')
        json_set_text(finding, "log", log);
}

bool check_build(const Exam *exam, const Check *check, json_t *finding, GError **error)
{
    g_autoptr(GPtrArray) outcomes = g_ptr_array_new();
    if (!workspace_build(exam->workspace, check->uses, outcomes, error))
        return false;
    for (guint i = 0; i < outcomes->len; i++) {
        g_autofree char *warning = pattern_capture("^.*: warning: .*", ((StepOutcome *)outcomes->pdata[i])->log, 0);
        if (warning == NULL)
            continue;
        g_autofree char *remark = g_strdup_printf("The compiler warns, first at %s", warning);
        json_append_to(finding, "remarks", json_text(remark));
        break;
    }
    return true;
}
