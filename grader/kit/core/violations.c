/* Collects the violations of an exercise, and reports the clearest one for each check. Shrinking waits until every rule
 * has run, because a later rule may find a clearer violation. */
#include "core/violations.h"

#include "common/timing.h"

/* Lower is clearer. A fixed script beats a generated one. Next, the check's own rule beats another rule. Last, an early
 * failing step beats a late one. */
static size_t rank_of(const Violation *violation)
{
    size_t foreign = !g_str_equal(violation->finder->check, violation->fault->check);
    size_t length = violation->trial != NULL ? violation->fault->step + 1 : 0;
    return ((size_t)violation->generated * 2 + foreign) * (HG_MAX_OPS + 1) + MIN(length, HG_MAX_OPS);
}

static void violation_clear(void *violation)
{
    trial_free(((Violation *)violation)->trial);
}

GArray *violations_new(void)
{
    GArray *violations = g_array_new(FALSE, FALSE, sizeof(Violation));
    g_array_set_clear_func(violations, violation_clear);
    return violations;
}

static Violation *violation_of(GArray *violations, const char *check)
{
    for (guint i = 0; i < violations->len; i++) {
        Violation *violation = &g_array_index(violations, Violation, i);
        if (g_str_equal(violation->fault->check, check))
            return violation;
    }
    return NULL;
}

void violations_keep_clearest(GArray *violations, Violation offered)
{
    if (offered.trial != NULL)
        trial_share(offered.trial);
    Violation *known = violation_of(violations, offered.fault->check);
    if (known == NULL) {
        g_array_append_val(violations, offered);
        return;
    }
    bool every_seed = known->every_seed || offered.every_seed;
    if (rank_of(&offered) < rank_of(known)) {
        violation_clear(known);
        *known = offered;
    } else {
        violation_clear(&offered);
    }
    known->every_seed = every_seed;
}

/* ---- The violations of this process's exercise ---- */

static GArray *kept;
static GPtrArray *scriptless_faults; /* owns the faults that no trial does */
static bool marks_are_lost;

static bool plan_stops_early(void)
{
    return json_is_true(json_object_get(plan_get(), "first_failure"));
}

bool violations_suffice(void)
{
    return marks_are_lost && plan_stops_early();
}

static void record(HgRule *rule, Trial *trial, HgFault *fault, bool generated)
{
    rule->failed |= g_str_equal(rule->check, fault->check);
    marks_are_lost |= json_is_true(json_object_get(plan_check(fault->check), "decisive"));
    if (kept == NULL)
        kept = violations_new();
    violations_keep_clearest(kept, (Violation){rule, trial, fault, generated, .every_seed = !rule_is_seeded(rule)});
}

void violations_offer(HgRule *rule, Trial *trial, bool generated)
{
    for (guint i = 0; i < trial->faults->len; i++)
        record(rule, trial, trial->faults->pdata[i], generated);
}

void violations_add(HgRule *rule, HgFault *fault)
{
    if (scriptless_faults == NULL)
        scriptless_faults = g_ptr_array_new();
    g_ptr_array_add(scriptless_faults, fault);
    record(rule, NULL, fault, false);
}

static void report(const Violation *violation)
{
    HgRule *rule = violation->finder;
    HgFault *fault = violation->fault;
    g_autoptr(Trial) trial = NULL;
    rule->quiet = true;
    watchdog_restart(rule->check, false);
    if (violation->trial != NULL && !plan_stops_early()) {
        bool as_it_is = script_is_concurrent(violation->trial->script) || json_text_is(plan_get(), "task", "replay");
        trial = as_it_is ? trial_share(violation->trial)
                         : shrink_sequential(rule, violation->trial, fault->check, violation->generated);
        fault = trial_fault(trial, fault->check);
        if (script_is_concurrent(trial->script))
            threads_explain(rule, trial, fault);
        reproducer_attach(rule, trial, fault);
    }
    json_object_set_new(fault->evidence, "seeded", json_boolean(!violation->every_seed));
    plan_reply(json_pack("{sssO}", "fault", fault->check, "evidence", fault->evidence));
}

void violations_report(void)
{
    gint64 start = timing_start();
    for (guint i = 0; kept != NULL && i < kept->len; i++) {
        const Violation *violation = &g_array_index(kept, Violation, i);
        if (json_is_true(json_object_get(plan_check(violation->fault->check), "shown")))
            report(violation);
    }
    timing_add("shrinking", start);
}
