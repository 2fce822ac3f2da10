/* The plan that the kit reads has: task (run, isolate, replay or list), exercise, seed, workspace,
 * sources, the servers' addresses (run, memcheck), strict, first_failure, reproducer, and checks:
 * each with id, module, run, first (before the others), shown (its faults are wanted) and decisive (they cost marks).
 */
#include "checks/suite.h"

#include "build/suite_program.h"
#include "util/error.h"
#include "util/timing.h"

#include <inttypes.h>

static bool needs_valgrind(const Exam *exam, const Check *check)
{
    return json_is_true(json_object_get(prepared_rule(exam->prepared, exam->exercise, check), "memcheck"));
}

bool suite_warm_up(const Exam *exam, const json_t *findings, GError **error)
{
    for (uint32_t i = 0; i < exam->exercise->checks_count; i++) {
        const Check *check = &exam->exercise->checks[i];
        if (needs_valgrind(exam, check) && finding_is(json_find(findings, "id", check->id), "pass"))
            return sandbox_address(workspace_sandbox(exam->workspace), ROLE_MEMCHECK, error) != NULL;
    }
    return true;
}

static void add_sources(json_t *plan, Strings paths)
{
    for (uint32_t i = 0; i < paths.count; i++)
        json_append_to(plan, "sources", json_text(workspace_name(paths.items[i])));
}

static bool add_address(json_t *plan, const char *key, const Exam *exam, SandboxRole role, GError **error)
{
    const char *address = sandbox_address(workspace_sandbox(exam->workspace), role, error);
    json_set_text(plan, key, address);
    return address != NULL;
}

static json_t *plan_of(const Exam *exam, const char *task, const GPtrArray *rules, const json_t *findings,
                       GError **error)
{
    const Exercise *exercise = exam->exercise;
    const char *workspace = sandbox_workspace(workspace_sandbox(exam->workspace));
    g_autofree char *seed = g_strdup_printf("%" PRIu64, exam->options.seed);
    g_autoptr(json_t) plan =
        json_pack("{ss ss ss ss sb sb}", "task", task, "exercise", exercise->name, "seed", seed, "workspace", workspace,
                  "strict", exam->options.strict, "first_failure", exam->options.first_failure);
    add_sources(plan, exercise->sources);
    add_sources(plan, exercise->optional_sources);
    for (const Check *check = exercise->checks; check < exercise->checks + exercise->checks_count; check++) {
        bool runs = g_ptr_array_find((GPtrArray *)rules, check, NULL);
        bool shown = finding_is(json_find(findings, "id", check->id), "pass");
        g_autofree char *module = g_build_filename(workspace, check->module ? check->module : exercise->module, NULL);
        json_append_to(plan, "checks",
                       json_pack("{ss ss sb sb sb sb}", "id", check->id, "module", module, "run", runs, "shown", shown,
                                 "first", finding_is(json_find(exam->options.earlier, "id", check->id), "fail"),
                                 "decisive", shown && check_is_decisive(check)));
        if (runs && needs_valgrind(exam, check) && !add_address(plan, "memcheck", exam, ROLE_MEMCHECK, error))
            return NULL;
    }
    return add_address(plan, "run", exam, ROLE_RUN, error) ? g_steal_pointer(&plan) : NULL;
}

static void merge_fault(json_t *finding, const json_t *evidence)
{
    if (finding == NULL || finding_is(finding, "fail"))
        return;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)evidence, key, value) {
        if (g_str_equal(key, "remarks") && json_object_get(finding, key) != NULL)
            json_array_extend(json_object_get(finding, key), value);
        else
            json_object_set(finding, key, value);
    }
    json_set_text(finding, "status", "fail");
}

static void merge(json_t *findings, const json_t *replies)
{
    size_t index = 0;
    const json_t *reply = NULL;
    json_array_foreach (replies, index, reply) {
        json_t *report = json_object_get(reply, "rule");
        if (report != NULL)
            json_object_update(json_find(findings, "id", json_get_text(report, "id")), report);
    }
    json_array_foreach (replies, index, reply) {
        if (json_get_text(reply, "fault") != NULL)
            merge_fault(json_find(findings, "id", json_get_text(reply, "fault")), json_object_get(reply, "evidence"));
    }
}

static bool has_reported(const json_t *replies, const Check *check)
{
    for (size_t i = 0; i < json_array_size(replies); i++) {
        if (json_text_is(json_object_get(json_array_get(replies, i), "rule"), "id", check->id))
            return true;
    }
    return false;
}

bool suite_run(const Exam *exam, json_t *findings, GError **error)
{
    g_autoptr(GPtrArray) rules = g_ptr_array_new();
    for (uint32_t i = 0; i < exam->exercise->checks_count; i++) {
        const Check *check = &exam->exercise->checks[i];
        const json_t *finding = json_find(findings, "id", check->id);
        if (check_kind(check->kind)->run == NULL && finding_is(finding, "pass") && !json_object_get(finding, "settled"))
            g_ptr_array_add(rules, (void *)check);
    }
    if (rules->len == 0)
        return true;
    gint64 start = timing_start();
    g_autoptr(json_t) plan = plan_of(exam, exam->options.isolate ? "isolate" : "run", rules, findings, error);
    g_autoptr(json_t) replies = plan ? suite_program_run(exam->prepared->suite, plan, exam->scratch, error) : NULL;
    timing_add("suite-process", start);
    if (replies == NULL) {
        g_prefix_error(error, "the suite of %s failed: ", exam->exercise->name);
        return false;
    }
    for (guint i = 0; i < rules->len && !exam->options.first_failure; i++) {
        if (!has_reported(replies, rules->pdata[i]))
            return fail_machine(error, "the test of %s/%s crashed", exam->exercise->name,
                                ((const Check *)rules->pdata[i])->id);
    }
    merge(findings, replies);
    return true;
}

bool suite_replay(const Exam *exam, const GPtrArray *rules, const char *reproducer, json_t *findings, GError **error)
{
    g_autoptr(json_t) plan = plan_of(exam, "replay", rules, findings, error);
    if (plan == NULL)
        return false;
    json_set_text(plan, "reproducer", reproducer);
    g_autoptr(json_t) replies = suite_program_run(exam->prepared->suite, plan, exam->scratch, error);
    if (replies == NULL)
        return false;
    const char *refusal = json_get_text(json_array_get(replies, json_array_size(replies) - 1), "refused");
    if (refusal != NULL)
        return fail_usage(error, "%s", refusal);
    merge(findings, replies);
    return true;
}
