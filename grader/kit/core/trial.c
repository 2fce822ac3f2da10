/* Owns a trial: one script, its trace, and what a judge made of them. */
#include "core/internal.h"

Trial *trial_judge(HgRule *rule, const HgScript *script, HgTrace *trace, Judge *judge)
{
    Trial *trial = g_rc_box_new0(Trial);
    trial->script = hg_script_copy(script);
    trial->trace = trace_share(trace);
    trial->faults = g_ptr_array_new_with_free_func(fault_free);
    trial->spare = g_ptr_array_new_with_free_func(fault_free);
    Trial *outer = rule->trial;
    rule->trial = trial;
    judge(rule, trial->script, trace);
    rule->trial = outer;
    g_ptr_array_set_size(trial->spare, 0);
    return trial;
}

static void judge_by_kind(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    if (trace->over_budget) {
        hg_blocked(rule);
    } else if (rule->spec->memcheck) {
        memcheck_judge(rule, script, trace);
    } else {
        (script_is_concurrent(script) ? threads_judge : hg_model(rule)->judge)(rule, script, trace);
        if (trace->ending != NULL && rule->trial->faults->len == 0 && !script_is_concurrent(script))
            hg_fault_ending(rule, NULL, script, trace);
    }
}

Trial *trial_run(HgRule *rule, const HgScript *script, JobPace pace)
{
    g_autoptr(HgTrace) trace = observe_at(rule, script, pace);
    return trial_judge(rule, script, trace, judge_by_kind);
}

HgFault *trial_fault(const Trial *trial, const char *check)
{
    for (guint i = 0; i < trial->faults->len; i++) {
        HgFault *fault = trial->faults->pdata[i];
        if (g_str_equal(fault->check, check))
            return fault;
    }
    return NULL;
}

Trial *trial_share(Trial *trial)
{
    return g_rc_box_acquire(trial);
}

static void trial_clear(void *box)
{
    Trial *trial = box;
    hg_script_free(trial->script);
    hg_trace_free(trial->trace);
    g_ptr_array_unref(trial->faults);
    g_ptr_array_unref(trial->spare);
}

void trial_free(Trial *trial)
{
    if (trial != NULL)
        g_rc_box_release_full(trial, trial_clear);
}

void hg_blocked(HgRule *rule)
{
    if (rule->trial != NULL)
        rule->trial->blocked = true;
}
