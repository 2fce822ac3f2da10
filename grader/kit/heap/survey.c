#include "heap/survey.h"

#include "common/list.h"
#include "heap/judge.h"
#include "heap/scenarios.h"
#include "heap/workload.h"

enum {
    LEAST_WORKLOADS = 8,
    MOST_WORKLOADS = 40
};

GPtrArray *survey_scripts(HgRule *rule, const Layout *layout, HeapRule of)
{
    Scene scene = {rule, layout, .scripts = g_ptr_array_new_with_free_func((GDestroyNotify)hg_script_free)};
    scenarios_of_policy(&scene, of);
    scenarios_of_calls(&scene, of);
    return scene.scripts;
}

static void note_violations(Survey *survey, const State *state)
{
    FOR_EACH (const Violation, violation, state->violations) {
        /* Only a violation that some check pays for can show the rule's fault. */
        RuleSurvey *rule = &survey->rules[violation->rule];
        if (rule->witness == NULL && blame_payer(violation->rule, violation->effect) != RULE_COUNT)
            rule->witness = hg_script_copy(state->script);
        survey->known.broken |= RULE_BIT(violation->rule);
        survey->known.harmful |= violation->effect == EFFECT_HARM ? RULE_BIT(violation->rule) : 0;
    }
}

/* The rule whose fault kept this script from testing `owner`, or RULE_COUNT. */
static HeapRule obstacle_to(const State *state, HeapRule owner)
{
    bool needs_policy = (owner >= RULE_REUSE && owner <= RULE_EXTEND_TOP) || owner == RULE_REALLOC_IN_PLACE ||
                        owner == RULE_REALLOC_ZERO || owner == RULE_LONG_RUN;
    HeapRule obstacle = state->stopped_by == RULE_COUNT && needs_policy ? state->policy_stopped_by : state->stopped_by;
    /* A scenario that fills the heap has shown what it was written for by then. */
    return obstacle == RULE_OUT_OF_MEMORY ? RULE_COUNT : obstacle;
}

/* Returns false if the code hung, after which more scripts would cost too much time. */
static bool run(HgRule *rule, Survey *survey, const HgScript *script, HeapRule owner)
{
    g_autoptr(HgTrace) trace = hg_observe(rule, script);
    Known before = survey->known;
    g_autoptr(State) state = judge_trace(script, trace, &survey->layout, &before);
    /* Time runs out only after hangs, which have been blamed on a rule. */
    HeapRule obstacle = trace->over_budget ? blame_rule(&before, RULE_ALLOCATE, before.harmful, EFFECT_HARM)
                                           : obstacle_to(state, owner);
    if (!trace->over_budget)
        note_violations(survey, state);
    survey->reached |= state->situations;
    if (owner != RULE_COUNT && obstacle == RULE_COUNT)
        survey->rules[owner].stopped--;
    else if (owner != RULE_COUNT)
        survey->rules[owner].stopped_by = obstacle;
    if (owner == RULE_UTILISATION) {
        int64_t heap = description_is_fixed(&lab.says) ? lab.says.memory.size : state->memory.most_bytes;
        survey->utilisation += 100.0 * (double)state->most_live_bytes / (double)MAX(heap, 1) / WORKLOAD_PROGRAMS;
    }
    return !trace->hung && !trace->over_budget;
}

/* A rule of malloc and free that no check judges is tried too, since its fault could be taken for another's. */
static bool is_surveyed(HeapRule rule)
{
    g_autofree char *lack = catalogue_lack(&lab.says, rule);
    if (rule == RULE_THREADS || rule == RULE_MEMCHECK || (rule == RULE_REUSE && !lab_demands_reuse()))
        return false;
    return lab_judges(rule) || (rule <= RULE_INTACT && lack == NULL);
}

static void run_scenarios(HgRule *rule, Survey *survey, HeapRule owner)
{
    g_autoptr(GPtrArray) scripts = survey_scripts(rule, &survey->layout, owner);
    RuleSurvey *found = &survey->rules[owner];
    found->scripts = found->stopped = scripts->len;
    FOR_EACH (const HgScript, script, scripts) {
        if (!run(rule, survey, script, owner))
            break;
    }
}

static void run_workloads(HgRule *rule, Survey *survey, RuleSet calls)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)calls);
    SituationSet wanted = situations_possible(&survey->layout);
    bool is_last = !(calls & RULE_BIT(RULE_REALLOC)) != lab_judges(RULE_REALLOC);
    for (int round = 0; round < MOST_WORKLOADS && prototype_exists(&lab.says.calls.free); round++) {
        if (round >= LEAST_WORKLOADS && (!is_last || !(wanted & ~survey->reached) || survey->known.broken != 0))
            break;
        g_autoptr(HgScript) script = workload_steered(random, &survey->layout, calls, survey->reached);
        if (!run(rule, survey, script, RULE_COUNT))
            break;
    }
}

void *survey_make(HgRule *rule)
{
    Survey *survey = g_new0(Survey, 1);
    survey->layout = layout_measure(rule);
    for (HeapRule owner = 0; owner < RULE_COUNT; owner++) {
        if (!is_surveyed(owner))
            continue;
        run_scenarios(rule, survey, owner);
        /* Before the next call is tried, so that it is not blamed for a fault that shows without it. */
        if (owner == RULE_INTACT || owner == RULE_CALLOC || owner == RULE_REALLOC)
            run_workloads(rule, survey, RULE_BIT(owner));
    }
    return survey;
}
