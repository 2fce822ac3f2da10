/* The plan that the kit reads has: task (run, isolate, replay or list), exercise, seed, workspace,
 * sources, the servers' addresses (run, memcheck), strict, first_failure, rule_seconds, memcheck_errors, word_size,
 * replays (each with check and text), and checks: each with id, module, run, first (before the others), shown (its
 * faults are wanted) and decisive (they cost marks).
 */
#include "checks/suite.h"

#include "assignment/described.h"
#include "build/suite_program.h"
#include "checks/reproducer.h"
#include "common/error.h"
#include "common/files.h"
#include "common/timing.h"

#include <inttypes.h>

bool suite_needs_valgrind(const ExerciseRun *run, const Check *check)
{
    const SuiteRule *rule = prepared_rule(run->prepared, run->exercise, check);
    return rule != NULL && rule->memcheck;
}

static bool has_status(const GPtrArray *findings, const Check *check, CheckStatus status)
{
    const Finding *finding = records_find(findings, check->id);
    return finding != NULL && finding->status == status;
}

bool suite_warm_up(const ExerciseRun *run, const GPtrArray *findings, GError **error)
{
    FOR_EACH_CHECK (check, run->exercise) {
        if (suite_needs_valgrind(run, check) && has_status(findings, check, STATUS_UNTRIED))
            return sandbox_address(workspace_sandbox(run->workspace), ROLE_MEMCHECK, error) != NULL;
    }
    return true;
}

static void add_sources(json_t *plan, Strings paths)
{
    for (uint32_t i = 0; i < paths.count; i++)
        json_append_to(plan, "sources", json_text(path_base(paths.items[i])));
}

static bool add_address(json_t *plan, const char *key, const ExerciseRun *run, SandboxRole role, GError **error)
{
    const char *address = sandbox_address(workspace_sandbox(run->workspace), role, error);
    json_set_text(plan, key, address);
    return address != NULL;
}

static json_t *plan_of(const ExerciseRun *run, const char *task, const GPtrArray *rules, const GPtrArray *findings,
                       GError **error)
{
    const Exercise *exercise = run->exercise;
    const char *workspace = sandbox_workspace(workspace_sandbox(run->workspace));
    g_autofree char *seed = g_strdup_printf("%" PRIu64, run->options.seed);
    g_autoptr(json_t) plan =
        json_pack("{ss ss ss ss sb sb}", "task", task, "exercise", exercise->name, "seed", seed, "workspace", workspace,
                  "strict", run->options.strict, "first_failure", run->options.first_failure);
    json_object_set_new(plan, "word_size", json_integer(run->prepared->word_size));
    json_object_set_new(plan, "rule_seconds", json_integer(run->limits->rule_seconds));
    Strings errors = run->assignment->platform.memcheck_errors;
    for (uint32_t i = 0; i < errors.count; i++)
        json_append_to(plan, "memcheck_errors", json_text(errors.items[i]));
    if (exercise_is_described(exercise))
        json_object_set_new(plan, "heap", described_plan(exercise));
    add_sources(plan, exercise->sources);
    add_sources(plan, exercise->optional_sources);
    FOR_EACH_CHECK (check, exercise) {
        bool runs = g_ptr_array_find((GPtrArray *)rules, check, NULL);
        bool shown = has_status(findings, check, STATUS_UNTRIED) || has_status(findings, check, STATUS_PASS);
        g_autofree char *module = g_build_filename(workspace, check->module ? check->module : exercise->module, NULL);
        json_append_to(plan, "checks",
                       json_pack("{ss ss sb sb sb sb}", "id", check->id, "module", module, "run", runs, "shown", shown,
                                 "first", has_status(run->options.earlier, check, STATUS_FAIL), "decisive",
                                 shown && check_is_decisive(check)));
        if (runs && suite_needs_valgrind(run, check) && !add_address(plan, "memcheck", run, ROLE_MEMCHECK, error))
            return NULL;
    }
    return add_address(plan, "run", run, ROLE_RUN, error) ? g_steal_pointer(&plan) : NULL;
}

static void put_in_front(GPtrArray *texts, const GPtrArray *earlier)
{
    for (guint i = 0; i < earlier->len; i++)
        g_ptr_array_insert(texts, (int)i, g_strdup(earlier->pdata[i]));
}

/* Puts what the suite says of a check in place of its finding, keeping what that had noted. */
static bool take_finding(GPtrArray *findings, const json_t *said, GError **error)
{
    g_autoptr(Finding) finding = record_from_json(&finding_type, said, error);
    guint index = 0;
    if (finding == NULL)
        return false;
    g_autoptr(Finding) before = record_share(records_find(findings, finding->id));
    if (!g_ptr_array_find(findings, before, &index) || before->status == STATUS_FAIL)
        return true;
    put_in_front(finding->remarks, before->remarks);
    put_in_front(finding->flags, before->flags);
    if (finding->metric == NULL)
        finding->metric = record_share(before->metric);
    record_free(before);
    findings->pdata[index] = g_steal_pointer(&finding);
    return true;
}

/* Each rule's own report comes first, and then the faults, which any rule may charge to any check. */
static bool take_replies(const ExerciseRun *run, GPtrArray *findings, const json_t *replies, GError **error)
{
    size_t index = 0;
    const json_t *reply = NULL;
    json_array_foreach (replies, index, reply) {
        const json_t *report = json_object_get(reply, "rule");
        if (report != NULL && !take_finding(findings, report, error))
            return false;
    }
    json_array_foreach (replies, index, reply) {
        json_t *evidence = json_object_get(reply, "evidence");
        json_set_text(evidence, "id", json_get_text(reply, "fault"));
        json_set_text(evidence, "status", status_words[STATUS_FAIL]);
        if (evidence != NULL && !take_finding(findings, evidence, error))
            return false;
    }
    FOR_EACH (Finding, finding, run->assignment->platform.word_size == 32 ? findings : NULL)
        reproducer_add_word_size(finding, run->prepared->word_size);
    return true;
}

bool suite_run(const ExerciseRun *run, GPtrArray *findings, GError **error)
{
    g_autoptr(GPtrArray) rules = g_ptr_array_new();
    FOR_EACH_CHECK (check, run->exercise) {
        if (has_status(findings, check, STATUS_UNTRIED))
            g_ptr_array_add(rules, (void *)check);
    }
    if (rules->len == 0)
        return true;
    gint64 start = timing_start();
    g_autoptr(json_t) plan = plan_of(run, run->options.isolate ? "isolate" : "run", rules, findings, error);
    g_autoptr(json_t) replies = plan ? suite_program_run(run->prepared->suite, plan, run->scratch, error) : NULL;
    timing_add("suite-process", start);
    if (replies != NULL && take_replies(run, findings, replies, error))
        return true;
    g_prefix_error(error, "the suite of %s failed: ", run->exercise->name);
    return false;
}

bool suite_replay(const ExerciseRun *run, const GArray *replays, GPtrArray *findings, GError **error)
{
    const SuiteReplay *each = (const SuiteReplay *)replays->data;
    g_autoptr(GPtrArray) rules = g_ptr_array_new();
    for (guint i = 0; i < replays->len; i++)
        g_ptr_array_add(rules, (void *)each[i].check);
    g_autoptr(json_t) plan = plan_of(run, "replay", rules, findings, error);
    if (plan == NULL)
        return false;
    for (guint i = 0; i < replays->len; i++)
        json_append_to(plan, "replays",
                       json_pack("{ss so}", "check", each[i].check->id, "text", json_text(each[i].text)));
    g_autoptr(json_t) replies = suite_program_run(run->prepared->suite, plan, run->scratch, error);
    if (replies == NULL)
        return false;
    const char *refusal = json_get_text(json_array_get(replies, json_array_size(replies) - 1), "refused");
    return refusal != NULL ? fail_usage(error, "%s", refusal) : take_replies(run, findings, replies, error);
}
