#include "checks/older_compiler.h"

#include "common/pattern.h"

static const NamedPattern *excuse_for(const Platform *platform, const char *error)
{
    for (uint32_t i = 0; i < platform->older_compiler_count; i++) {
        if (pattern_occurs(platform->older_compiler[i].match, error))
            return &platform->older_compiler[i];
    }
    return NULL;
}

/* The excuse for the log's first error, if each of its errors has one. */
static const NamedPattern *excuse_for_all(const Platform *platform, const char *log)
{
    /* An error is its own line and the quoted source below it. */
    g_autoptr(GRegex) error = pattern_compile("^\\S.*\\berror: .*(\\n .*)*", NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const NamedPattern *first = NULL;
    for (g_regex_match(error, log, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *text = g_match_info_fetch(match, 0);
        const NamedPattern *excuse = excuse_for(platform, text);
        if (excuse == NULL)
            return NULL;
        first = first != NULL ? first : excuse;
    }
    return first;
}

void older_compiler_excuse(const ExerciseRun *run, const GPtrArray *findings)
{
    const char *log = workspace_first_failure(run->workspace);
    const NamedPattern *excuse = log != NULL ? excuse_for_all(&run->assignment->platform, log) : NULL;
    if (excuse == NULL)
        return;
    FOR_EACH (Finding, finding, findings) {
        const Check *check = exercise_check(run->exercise, finding->id);
        bool is_judged = finding->status == STATUS_FAIL && finding->first_error == NULL;
        if (check->on_failure != FAILURE_LOSES_POINTS || check->only_with != NULL || finding->withheld || is_judged ||
            (finding->status == STATUS_PASS && check->points == 0))
            continue;
        if (finding->first_error != NULL)
            finding_set(finding, STATUS_PENDING,
                        "The code has %s. The course's older compiler took that, and today's does not, so a person "
                        "marks this exercise.",
                        excuse->name);
        else
            finding_set(finding, STATUS_PENDING, "A person marks this, since today's compiler cannot build the code.");
    }
}
