#include "heap/rules.h"

#include "common/list.h"
#include "core/internal.h"
#include "heap/judge.h"
#include "heap/survey.h"
#include "heap/workload.h"
#include "heapgrade/threads.h"

enum {
    SEEDED_WORKLOADS = 6
};

static void judge(HgRule *rule, const HgScript *script, const HgTrace *trace)
{
    const Survey *survey = hg_measures(rule);
    g_autoptr(State) state = judge_trace(script, trace, &survey->layout, &survey->known);
    state_report(state, rule);
    if (state->stopped_by != RULE_COUNT)
        hg_blocked(rule);
}

static const HgModel model = {heap_op_types, HEAP_OP_COUNT, lab_allows, judge, .measure = survey_make};

static bool owns(const HgRule *rule, HeapRule heap_rule)
{
    return g_strcmp0(lab.checks[heap_rule], hg_check_id(rule)) == 0;
}

static void skip_for(HgRule *rule, HeapRule obstacle)
{
    g_autofree char *title = catalogue_title(&lab.says, obstacle);
    hg_skip(rule, "It cannot be tested until this holds: %s.", title);
}

/* An audit lists the flags that the reference gets. */
static void flag_for_author(HgRule *rule, const Survey *survey)
{
    for (HeapRule each = 0; each < RULE_COUNT; each++) {
        if (!(survey->known.broken & RULE_BIT(each)) || survey->rules[each].witness != NULL)
            continue;
        g_autofree char *text = catalogue_text(&lab.says, each);
        hg_flag(rule, "Your solution breaks the rule '%s', which no check judges: %s", catalogue_name(each), text);
    }
    SituationSet unreached = situations_possible(&survey->layout) & ~survey->reached;
    if (unreached == 0)
        return;
    g_autoptr(GString) text = g_string_new("No test reaches these situations:");
    for (int i = 0; i < SITUATION_COUNT; i++) {
        if (unreached >> i & 1)
            g_string_append_printf(text, "\n  %s", situation_words(i));
    }
    hg_flag(rule, "%s", text->str);
}

/* These only look further for a fault, so they are left out once one is known. */
static void try_seeded(HgRule *rule, const Survey *survey, HeapRule heap_rule)
{
    if (survey->known.broken != 0 || !prototype_exists(&lab.says.calls.free))
        return;
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)hg_random(rule, 0, G_MAXUINT32));
    for (int round = 0; round < SEEDED_WORKLOADS; round++)
        hg_try_generated(rule, workload_steered(random, &survey->layout, RULE_BIT(heap_rule), 0));
}

static void run_surveyed(HgRule *rule)
{
    const Survey *survey = hg_measures(rule);
    if (json_is_true(json_object_get(plan_get(), "strict")))
        flag_for_author(rule, survey);
    for (HeapRule each = 0; each < RULE_COUNT; each++) {
        const RuleSurvey *found = &survey->rules[each];
        Effect effect = survey->known.harmful & RULE_BIT(each) ? EFFECT_HARM : EFFECT_POLICY;
        if (found->witness != NULL && owns(rule, blame_payer(each, effect)))
            hg_try(rule, hg_script_copy(found->witness));
        if (!owns(rule, each))
            continue;
        /* The few scripts of these two each show something else. */
        bool needs_all = each == RULE_LONG_RUN || each == RULE_UTILISATION;
        if (found->stopped > (needs_all ? 0 : found->scripts / 2))
            skip_for(rule, found->stopped_by);
        else if (each == RULE_UTILISATION)
            hg_metric(rule, survey->utilisation, "per cent");
        if (each == RULE_INTACT || each == RULE_FIT || each == RULE_CALLOC || each == RULE_REALLOC)
            try_seeded(rule, survey, each);
    }
}

static void run_threads(HgRule *rule)
{
    const Survey *survey = hg_measures(rule);
    g_autoptr(GPtrArray) scripts = survey_scripts(rule, &survey->layout, RULE_THREADS);
    RuleSet obstacles = survey->known.harmful & (RULE_BIT(RULE_INTACT + 1) - 1);
    if (obstacles != 0) {
        skip_for(rule, blame_rule(&survey->known, RULE_THREADS, obstacles, EFFECT_HARM));
        return;
    }
    FOR_EACH (const HgScript, script, scripts)
        hg_explore(rule, hg_script_copy(script));
}

static void run_memcheck(HgRule *rule)
{
    const Survey *survey = hg_measures(rule);
    g_autoptr(GPtrArray) scripts = survey_scripts(rule, &survey->layout, RULE_MEMCHECK);
    /* Valgrind would only find the same fault again. */
    RuleSet obstacles = survey->known.harmful & (RULE_BIT(RULE_REALLOC + 1) - 1);
    if (obstacles != 0)
        skip_for(rule, blame_rule(&survey->known, RULE_MEMCHECK, obstacles, EFFECT_HARM));
    else
        hg_try(rule, hg_script_copy(scripts->pdata[0]));
}

void heap_rules_register(void)
{
    const json_t *heap = json_object_get(plan_get(), "heap");
    if (heap != NULL && !description_from_json(&lab.says, json_object_get(heap, "allocator")))
        kit_die("the plan's description of the allocator cannot be read");
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (json_object_get(heap, "checks"), index, check) {
        RuleSet rules = (RuleSet)json_integer_value(json_object_get(check, "rules"));
        bool is_memcheck = rules == RULE_BIT(RULE_MEMCHECK);
        HgRuleSpec *spec = g_new(HgRuleSpec, 1);
        *spec = (HgRuleSpec){json_get_text(plan_get(), "exercise"), json_get_text(check, "id"),
                             is_memcheck                       ? run_memcheck
                             : rules == RULE_BIT(RULE_THREADS) ? run_threads
                                                               : run_surveyed,
                             &model, .memcheck = is_memcheck};
        hg_register_rule(spec);
        for (HeapRule rule = 0; rule < RULE_COUNT; rule++) {
            if (rules & RULE_BIT(rule))
                lab.checks[rule] = spec->name;
        }
    }
}

void heap_rules_run(void)
{
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (json_object_get(json_object_get(plan_get(), "heap"), "checks"), index, check) {
        const char *id = json_get_text(check, "id");
        if (json_is_true(json_object_get(plan_check(id), "run")))
            rule_run(rule_named(id));
    }
    violations_report();
}
