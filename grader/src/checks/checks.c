#include "checks/checks.h"

#include "build/control.h"
#include "checks/kinds.h"
#include "checks/neighbours.h"
#include "checks/older_compiler.h"
#include "checks/reproducer.h"
#include "checks/suite.h"
#include "common/error.h"
#include "common/files.h"

static GPtrArray *untried_findings(const Exercise *exercise, const RunOptions *options)
{
    GPtrArray *findings = records_new();
    FOR_EACH_CHECK (check, exercise) {
        Finding *finding = finding_new(check->id);
        g_ptr_array_add(findings, finding);
        bool only_tells = check->on_failure == FAILURE_IS_REMARK || check->on_failure == FAILURE_IS_FLAG;
        if (check->hidden && options->students_view)
            finding_set(finding, STATUS_SKIP, "Hidden: only marking runs it.");
        else if (options->first_failure && only_tells && check->points == 0)
            finding_set(finding, STATUS_SKIP, "It cannot cost marks, so this run leaves it out.");
        finding->withheld = finding->status == STATUS_SKIP;
    }
    return findings;
}

GPtrArray *checks_without_running(const Exercise *exercise, const RunOptions *options, const char *cause,
                                  WhenAbsent effect)
{
    GPtrArray *findings = untried_findings(exercise, options);
    bool told = effect != ABSENT_FAILS;
    FOR_EACH (Finding, finding, findings) {
        const Check *check = exercise_check(exercise, finding->id);
        bool is_plain = check->on_failure == FAILURE_LOSES_POINTS && check->only_with == NULL;
        if (check_kind(check)->judge == check_manual) {
            check_manual(NULL, check, finding, NULL);
        } else if (effect == ABSENT_IS_PENDING && is_plain) {
            finding_set(finding, STATUS_PENDING, "%s A person marks this exercise.", cause);
        } else {
            /* One check carries the cause as a failure, and never one that would cost more than its own points. */
            finding_set(finding, !told && is_plain ? STATUS_FAIL : STATUS_SKIP, "%s", cause);
            told |= is_plain;
        }
    }
    return findings;
}

GPtrArray *checks_in_error(const Exercise *exercise, const char *cause)
{
    GPtrArray *findings = untried_findings(exercise, &(RunOptions){0});
    FOR_EACH (Finding, finding, findings)
        finding_set(finding, STATUS_ERROR, "The grader failed: %s", cause);
    return findings;
}

static bool has_optional_source(const ExerciseRun *run, const char *name)
{
    Strings paths = run->exercise->optional_sources;
    for (uint32_t i = 0; i < paths.count; i++) {
        if (g_str_equal(path_base(paths.items[i]), name))
            return g_hash_table_contains(run->files, paths.items[i]);
    }
    return false;
}

/* Builds what the check uses. The finding stays untried only if the check can run. */
static bool make_ready(const ExerciseRun *run, const Check *check, Finding *finding, GHashTable *explained,
                       GError **error)
{
    const CheckKind *kind = check_kind(check);
    if (check->only_with != NULL && !has_optional_source(run, check->only_with)) {
        finding_set(finding, STATUS_SKIP, "There is no %s, which is optional.", check->only_with);
        return true;
    }
    if (!kind->builds && check->uses.count == 0)
        return true;
    g_autoptr(GPtrArray) outcomes = g_ptr_array_new();
    if (!workspace_build(run->workspace, check->uses, outcomes, error))
        return false;
    const StepOutcome *last = outcomes->len > 0 ? outcomes->pdata[outcomes->len - 1] : NULL;
    if (last == NULL || last->failure == NULL)
        return true;
    /* The compiler's words are shown once, by the first check that needed the step. */
    bool is_new = !g_hash_table_contains(explained, last);
    if (kind->judge == check_build || (is_new && check->on_failure == FAILURE_LOSES_POINTS)) {
        g_hash_table_add(explained, (void *)last);
        finding_set_build_failure(finding, last);
    } else {
        finding_set(finding, STATUS_SKIP, "The code does not build.");
    }
    return true;
}

/* Takes the earlier status over, where another seed cannot change it. */
static void carry_over(const GPtrArray *earlier_findings, Finding *finding)
{
    const Finding *earlier = records_find(earlier_findings, finding->id);
    if (earlier == NULL || earlier->seeded || findings_first(earlier_findings, STATUS_FAIL) != NULL)
        return;
    finding->status = earlier->status;
    finding->message = g_strdup(earlier->message);
    finding->metric = record_share(earlier->metric);
}

/* Runs every check but the rules, which it leaves built and untried. */
static bool run_each(const ExerciseRun *run, const GPtrArray *findings, bool *stopped, GError **error)
{
    g_autoptr(GHashTable) explained = g_hash_table_new(NULL, NULL);
    FOR_EACH (Finding, finding, findings) {
        const Check *check = exercise_check(run->exercise, finding->id);
        CheckFunction *judge = check_kind(check)->judge;
        if (finding->status == STATUS_UNTRIED)
            carry_over(run->options.earlier, finding);
        if (finding->status != STATUS_UNTRIED || *stopped)
            continue;
        if (!make_ready(run, check, finding, explained, error) ||
            (judge != NULL && finding->status == STATUS_UNTRIED && !judge(run, check, finding, error)))
            return false;
        *stopped = run->options.first_failure && check_is_decisive(check) && finding->status == STATUS_FAIL;
    }
    return true;
}

static bool fails_whatever_the_seed(const Exercise *exercise, const GPtrArray *findings)
{
    FOR_EACH (const Finding, finding, findings) {
        if (finding->status == STATUS_FAIL && !finding->seeded &&
            check_is_decisive(exercise_check(exercise, finding->id)))
            return true;
    }
    return false;
}

/* Only a run that stops at the first failure may leave a check untried. */
static bool settle_the_rest(const ExerciseRun *run, const GPtrArray *findings, GError **error)
{
    bool may_stop = run->options.first_failure && findings_first(findings, STATUS_FAIL) != NULL;
    FOR_EACH (Finding, finding, findings) {
        if (finding->status == STATUS_UNTRIED && !may_stop)
            return fail_machine(error, "the test of %s/%s crashed", run->exercise->name, finding->id);
        if (finding->status == STATUS_UNTRIED)
            finding_set(finding, STATUS_SKIP, "An earlier check failed.");
    }
    return true;
}

/* Code that lost marks for want of room on the machine would lose them whatever it did. */
static bool machine_had_room(const ExerciseRun *run, const GPtrArray *findings, GError **error)
{
    FOR_EACH (const Finding, finding, findings) {
        bool was_tried = !finding->withheld && exercise_check(run->exercise, finding->id)->only_with == NULL;
        if (finding->status == STATUS_FAIL || (finding->status == STATUS_SKIP && was_tried)) {
            const char *address = sandbox_address(workspace_sandbox(run->workspace), ROLE_BUILD, error);
            return address != NULL && control_room(address, run->limits, error);
        }
    }
    return true;
}

/* The findings of a run that makes only the checks that need valgrind, or only the others. */
static GPtrArray *findings_of_part(const ExerciseRun *run, bool with_valgrind)
{
    GPtrArray *findings = untried_findings(run->exercise, &run->options);
    FOR_EACH (Finding, finding, findings) {
        if (finding->withheld || suite_needs_valgrind(run, exercise_check(run->exercise, finding->id)) == with_valgrind)
            continue;
        finding_set(finding, STATUS_SKIP, "Another build of the code makes this check.");
        finding->withheld = true;
    }
    return findings;
}

/* The first build check says whether the code compiles. A later one stands for a rule, such as that a struct is
 * unchanged, and its error is nothing for the staff to review. */
static void drop_errors_of_rules(const Exercise *exercise, const GPtrArray *findings)
{
    bool is_later = false;
    FOR_EACH (Finding, finding, findings) {
        bool is_build = check_kind(exercise_check(exercise, finding->id))->judge == check_build;
        if (is_build && is_later)
            g_clear_pointer(&finding->first_error, g_free);
        is_later |= is_build;
    }
}

static bool run_untried(const ExerciseRun *run, GPtrArray *findings, GError **error)
{
    bool stopped = false;
    bool ran = workspace_load(run->workspace, run->assignment, run->exercise, run->files, error) &&
               suite_warm_up(run, findings, error) && run_each(run, findings, &stopped, error) &&
               (stopped || suite_run(run, findings, error)) && settle_the_rest(run, findings, error) &&
               machine_had_room(run, findings, error);
    if (ran)
        older_compiler_excuse(run, findings);
    drop_errors_of_rules(run->exercise, findings);
    return ran;
}

GPtrArray *checks_run(const ExerciseRun *run, GError **error)
{
    if (fails_whatever_the_seed(run->exercise, run->options.earlier))
        return g_ptr_array_ref((GPtrArray *)run->options.earlier);
    g_autoptr(GPtrArray) findings =
        run->prepared->word_size == 32 ? findings_of_part(run, false) : untried_findings(run->exercise, &run->options);
    return run_untried(run, findings, error) && neighbours_compare(run, findings, error) ? g_steal_pointer(&findings)
                                                                                         : NULL;
}

bool checks_warm_up(const ExerciseRun *run, GError **error)
{
    g_autoptr(GPtrArray) findings = findings_of_part(run, true);
    return suite_warm_up(run, findings, error);
}

bool checks_run_valgrind(const ExerciseRun *run, GPtrArray *findings, GError **error)
{
    g_autoptr(GPtrArray) made = findings_of_part(run, true);
    if (findings_first(made, STATUS_UNTRIED) == NULL)
        return true;
    if (!run_untried(run, made, error))
        return false;
    for (guint i = 0; i < made->len; i++) {
        Finding *finding = made->pdata[i];
        if (finding->withheld)
            continue;
        g_autofree char *message = g_strdup(finding->message);
        if (message != NULL)
            finding_set(finding, finding->status, "%s (Valgrind runs the 64-bit build.)", message);
        record_free(findings->pdata[i]);
        findings->pdata[i] = record_share(finding);
    }
    return true;
}

static bool judges_replay(const ExerciseRun *run, const Check *check, const char *check_id)
{
    const SuiteRule *rule = prepared_rule(run->prepared, run->exercise, check);
    if (rule == NULL || (rule->memcheck && run->prepared->word_size == 32))
        return false;
    return check_id != NULL ? g_str_equal(check->id, check_id) : !rule->memcheck && check->only_with == NULL;
}

/* Adds the text once for each rule that is to judge it, and builds what those rules use. */
static bool add_replays(const ExerciseRun *run, const char *text, const char *check_id, GArray *replays, GError **error)
{
    g_autoptr(GHashTable) explained = g_hash_table_new(NULL, NULL);
    guint before = replays->len;
    FOR_EACH_CHECK (check, run->exercise) {
        if (!judges_replay(run, check, check_id))
            continue;
        g_autoptr(Finding) finding = finding_new(check->id);
        if (!make_ready(run, check, finding, explained, error))
            return false;
        if (finding->status != STATUS_UNTRIED)
            return fail_usage(error, "%s\n%s", finding->message, finding->log != NULL ? finding->log : "");
        g_array_append_vals(replays, &(SuiteReplay){check, text}, 1);
    }
    return replays->len > before ||
           fail_usage(error, "%s has no check '%s' that takes a script", run->exercise->name, check_id ? check_id : "");
}

static GPtrArray *failures_of(const ExerciseRun *run, const GArray *replays, GError **error)
{
    g_autoptr(GPtrArray) findings = untried_findings(run->exercise, &run->options);
    if (!suite_replay(run, replays, findings, error))
        return NULL;
    for (guint i = findings->len; i-- > 0;) {
        if (((Finding *)findings->pdata[i])->status != STATUS_FAIL)
            g_ptr_array_remove_index(findings, i);
    }
    return g_steal_pointer(&findings);
}

GPtrArray *checks_replay(const ExerciseRun *run, const char *reproducer, const char *check_id, GError **error)
{
    g_autoptr(GArray) replays = g_array_new(FALSE, FALSE, sizeof(SuiteReplay));
    bool ready = workspace_load(run->workspace, run->assignment, run->exercise, run->files, error) &&
                 add_replays(run, reproducer, check_id, replays, error);
    return ready ? failures_of(run, replays, error) : NULL;
}

GPtrArray *checks_replay_each(const ExerciseRun *run, const GPtrArray *failures, GError **error)
{
    g_autoptr(GArray) replays = g_array_new(FALSE, FALSE, sizeof(SuiteReplay));
    if (!workspace_load(run->workspace, run->assignment, run->exercise, run->files, error))
        return NULL;
    FOR_EACH (const Finding, failure, failures) {
        g_autofree char *finder = reproducer_check(failure->reproducer);
        if (!add_replays(run, failure->reproducer, finder != NULL ? finder : failure->id, replays, error))
            return NULL;
    }
    return failures_of(run, replays, error);
}
