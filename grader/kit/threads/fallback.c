/* Stress runs and Helgrind, for code that the scheduler cannot control. What they find depends on timing, so it is only
 * a remark. */
#include "threads/parts.h"

#include <inttypes.h>

enum {
    STRESS_RUNS = 8
};

static HgScript *running_free(const HgScript *script)
{
    HgScript *copy = script_in_mode(script, MODE_FREE);
    g_array_set_size(copy->schedule, 1);
    return copy;
}

void fallback_stress(HgRule *rule, const HgScript *script)
{
    static bool remarked;
    g_autoptr(HgScript) unscheduled = running_free(script);
    for (int i = 0; i < STRESS_RUNS && !remarked; i++) {
        g_autoptr(HgTrace) trace = observe_afresh(rule, unscheduled, PACE_HURRIED);
        if (trace->hung || trace->over_budget)
            return;
        g_autoptr(Trial) trial = trial_judge(rule, unscheduled, trace, threads_judge);
        remarked = trial->faults->len > 0;
        if (remarked) {
            const HgFault *fault = trial->faults->pdata[0];
            hg_remark(rule, "A stress run went wrong. %s", json_get_text(fault->evidence, "message"));
        }
    }
}

/* In the form that scheduler_free_run reads. */
static char *numbers_of(const HgScript *script)
{
    GString *text = g_string_new(NULL);
    for (const HgOp *op = script->ops; op < script->ops + script->count; op++) {
        g_string_append_printf(text, "%" PRIu32 " %" PRIu32, op->code, op->thread);
        for (size_t i = 0; i < HG_OP_ARGS; i++)
            g_string_append_printf(text, " %" PRId64, op->arg[i]);
        g_string_append_c(text, '\n');
    }
    return g_string_free(text, FALSE);
}

/* The place of the first race whose innermost frame is the student's, or NULL. */
static char *first_race_in(const char *report)
{
    g_autoptr(GRegex) race = g_regex_new("Possible data race.*\n.*\n.* at 0x.*\\((.+):(\\d+)\\)\n", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(race, report, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *file = g_match_info_fetch(match, 1);
        g_autofree char *line = g_match_info_fetch(match, 2);
        if (plan_lists("sources", file))
            return g_strdup_printf("%s:%s", file, line);
    }
    return NULL;
}

void fallback_helgrind(HgRule *rule, const HgScript *script)
{
    g_autofree char *module = g_shell_quote(rule->module);
    g_autofree char *command =
        g_strdup_printf("sh -c 'exec valgrind --tool=helgrind --vgdb=no --history-level=none --read-inline-info=no "
                        "\"$HEAPGRADE_PROBE\" --free-run \"$0\"' %s",
                        module);
    g_autofree char *input = numbers_of(script);
    g_autoptr(HgProgramRun) run = run_program_at(rule, command, input, PACE_HEAVY);
    g_autofree char *place = first_race_in(run->errors);
    if (place != NULL)
        hg_remark(rule, "Helgrind sees a possible data race at %s. It does not know every kind of lock.", place);
    else if (run->exit_status == 0)
        hg_remark(rule, "Helgrind sees no data race in your code.");
    else
        hg_remark(rule, "Helgrind has no opinion: it %s.", run->ending != NULL ? run->ending : "ended with an error");
}
