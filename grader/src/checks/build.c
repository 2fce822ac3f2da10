/* The build check, and the telling of a failed build. */
#include "checks/kinds.h"

#include "common/pattern.h"
#include "common/text.h"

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

void finding_set_build_failure(Finding *finding, const StepOutcome *outcome)
{
    g_autofree char *log = text_excerpt(from_first_error(outcome->log), SHOWN_LINES, SHOWN_COLUMNS);
    g_autofree char *missing = pattern_capture("undefined reference to [`']([^'\\n]+)'", log, 1);
    if (!g_str_equal(outcome->failure, "failed"))
        finding_set(finding, STATUS_FAIL, "The compiler %s.", outcome->failure);
    else if (pattern_occurs("(multiple definition|redefinition) of [`'](int )?main\\b", log))
        finding_set(finding, STATUS_FAIL, "The code has a main function of its own, and the tests bring theirs.");
    else if (missing != NULL)
        finding_set(finding, STATUS_FAIL, "The code does not link: %s is not defined.", missing);
    else
        finding_set(finding, STATUS_FAIL, "The code does not compile.");
    finding->first_error = pattern_capture("^.*(error: |undefined reference|multiple def).*", log, 0);
    if (finding->first_error == NULL)
        finding->first_error = g_strdup(finding->message);
    if (log[0] != '\0')
        finding->log = g_steal_pointer(&log);
}

bool check_build(const ExerciseRun *run, const Check *check, Finding *finding, GError **error)
{
    g_autoptr(GPtrArray) outcomes = g_ptr_array_new();
    if (!workspace_build(run->workspace, check->uses, outcomes, error))
        return false;
    for (guint i = 0; i < outcomes->len; i++) {
        g_autofree char *warning = pattern_capture("^.*: warning: .*", ((StepOutcome *)outcomes->pdata[i])->log, 0);
        if (warning == NULL)
            continue;
        texts_add(finding->remarks, "The compiler warns, first at %s", warning);
        break;
    }
    finding_pass(finding);
    return true;
}
