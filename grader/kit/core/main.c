/* A suite's entry. The rules of an exercise run in one process, unless the plan
 * asks for Criterion's runner, which gives each test a process of its own. */
#include "core/internal.h"
#include "heap/rules.h"

#include <criterion/options.h>

static bool is_wanted(const json_t *check)
{
    return json_is_true(json_object_get(check, "run"));
}

void hg_run_as_test(const HgRuleSpec *spec)
{
    g_autofree char *id = rule_id(spec);
    if (!json_text_is(plan_get(), "exercise", spec->exercise) || !is_wanted(plan_check(id)))
        cr_skip_test("`heapgrade grade --isolate` runs this test on a submission");
    HgRule *rule = rule_named(id);
    rule_run(rule);
    violations_report();
    cr_expect(!rule->failed, "the submission breaks the rule of %s", id);
}

static void list_rules(void)
{
    for (const HgRuleSpec *spec = rule_specs(); spec != NULL; spec = spec->next) {
        g_autofree char *id = rule_id(spec);
        plan_reply(json_pack("{sssssb}", "exercise", spec->exercise, "id", id, "memcheck", spec->memcheck));
    }
}

static void run_those(bool first)
{
    size_t index = 0;
    const json_t *check = NULL;
    json_array_foreach (json_object_get(plan_get(), "checks"), index, check) {
        if (is_wanted(check) && json_is_true(json_object_get(check, "first")) == first && !violations_suffice())
            rule_run(rule_named(json_get_text(check, "id")));
    }
}

static void run_rules(void)
{
    run_those(true);
    run_those(false);
    violations_report();
}

static bool run_criterion(int argc, char **argv)
{
    struct criterion_test_set *tests = criterion_initialize();
    bool passed = !criterion_handle_args(argc, argv, true) || criterion_run_all_tests(tests);
    criterion_finalize(tests);
    return passed;
}

/* The heap model's rules come from the plan, so Criterion has no tests for them. */
static void run_isolated(int argc, char **argv)
{
    run_criterion(argc, argv);
    if (heap_rules_run != NULL)
        heap_rules_run();
}

int main(int argc, char **argv)
{
    const json_t *plan = plan_get();
    if (plan == NULL)
        return run_criterion(argc, argv) ? 0 : 1;
    if (heap_rules_register != NULL)
        heap_rules_register();
    if (json_text_is(plan, "task", "list"))
        list_rules();
    else if (json_text_is(plan, "task", "replay"))
        reproducers_replay();
    else if (json_text_is(plan, "task", "isolate"))
        run_isolated(argc, argv);
    else
        run_rules();
    plan_reply(json_pack("{sb}", "finished", true));
    return 0;
}
