/* Owns the choice of the one fault that each check reports. Shrinking waits until
 * every rule has run, because a check's own fixed script is usually the clearest. */
#include "core/internal.h"

#include "common/timing.h"

typedef struct {
    HgRule *finder;
    Trial *trial; /* NULL for a fault that has no script */
    HgFault *fault;
    bool generated;
    bool certain; /* some fault of this check was found before any use of the seed */
} Finding;

static GPtrArray *findings;
static GPtrArray *scriptless;
static bool decided;

static bool plan_stops_early(void)
{
    return json_is_true(json_object_get(plan_get(), "first_failure"));
}

bool findings_suffice(void)
{
    return decided && plan_stops_early();
}

/* Lower is better: fixed before generated, a check's own rule before others, short before long. */
static size_t rank_of(const Finding *finding)
{
    size_t foreign = !g_str_equal(finding->finder->check, finding->fault->check);
    size_t length = finding->trial != NULL ? finding->fault->step + 1 : 0;
    return ((size_t)finding->generated * 2 + foreign) * (HG_MAX_OPS + 1) + MIN(length, HG_MAX_OPS);
}

static void keep(Finding offered)
{
    offered.finder->failed |= g_str_equal(offered.finder->check, offered.fault->check);
    decided |= json_is_true(json_object_get(plan_check(offered.fault->check), "decisive"));
    if (findings == NULL)
        findings = g_ptr_array_new();
    Finding *kept = NULL;
    for (guint i = 0; i < findings->len; i++) {
        if (g_str_equal(((Finding *)findings->pdata[i])->fault->check, offered.fault->check))
            kept = findings->pdata[i];
    }
    offered.certain = (kept != NULL && kept->certain) || !rule_is_seeded(offered.finder);
    if (kept != NULL && rank_of(kept) <= rank_of(&offered)) {
        kept->certain = offered.certain;
        return;
    }
    if (kept == NULL)
        g_ptr_array_add(findings, kept = g_new0(Finding, 1));
    trial_free(kept->trial);
    *kept = offered;
    if (kept->trial != NULL)
        trial_share(kept->trial);
}

void findings_offer(HgRule *rule, Trial *trial, bool generated)
{
    for (guint i = 0; i < trial->faults->len; i++)
        keep((Finding){rule, trial, trial->faults->pdata[i], generated, false});
}

void findings_add(HgRule *rule, HgFault *fault)
{
    if (scriptless == NULL)
        scriptless = g_ptr_array_new();
    g_ptr_array_add(scriptless, fault);
    keep((Finding){rule, NULL, fault, false, false});
}

static void report(const Finding *finding)
{
    HgRule *rule = finding->finder;
    HgFault *fault = finding->fault;
    g_autoptr(Trial) trial = NULL;
    rule->quiet = true;
    watchdog_restart(rule->check, false);
    if (finding->trial != NULL && !plan_stops_early()) {
        bool as_it_is = script_is_concurrent(finding->trial->script) || json_text_is(plan_get(), "task", "replay");
        trial = as_it_is ? trial_share(finding->trial)
                         : shrink_sequential(rule, finding->trial, fault->check, finding->generated);
        fault = trial_fault(trial, fault->check);
        if (script_is_concurrent(trial->script))
            threads_explain(rule, trial, fault);
        reproducer_attach(rule, trial, fault);
    }
    json_object_set_new(fault->evidence, "seeded", json_boolean(!finding->certain));
    plan_reply(json_pack("{sssO}", "fault", fault->check, "evidence", fault->evidence));
}

void findings_report(void)
{
    gint64 start = timing_start();
    for (guint i = 0; findings != NULL && i < findings->len; i++) {
        const Finding *finding = findings->pdata[i];
        if (json_is_true(json_object_get(plan_check(finding->fault->check), "shown")))
            report(finding);
    }
    timing_add("shrinking", start);
}
