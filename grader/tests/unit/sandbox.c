/* The sandbox's own promises, on real jobs, at both levels. */
#include "sandbox/sandbox.h"
#include "common/job/job_terms.h"
#include "common/text.h"

#include <criterion/criterion.h>
#include <signal.h>

static SandboxSite *site;
static Sandbox *sandbox;
static JobOutcome *outcome;

static void open_at(const char *level)
{
    Limits limits = default_limits;
    limits.run_cpu_ms = 400;
    limits.run_idle_ms = 400;
    limits.exercise_budget_ms = 600;
    g_setenv("HEAPGRADE_SANDBOX", level, TRUE);
    g_autoptr(GError) error = NULL;
    site = sandbox_site_open(NULL, &limits, false, &error);
    if (site == NULL)
        cr_skip_test("%s", error->message);
    sandbox = sandbox_open(site, &error);
    cr_assert_not_null(sandbox, "%s", error != NULL ? error->message : "");
}

static void close_all(void)
{
    g_clear_pointer(&outcome, job_outcome_free);
    g_clear_pointer(&sandbox, sandbox_close);
    g_clear_pointer(&site, sandbox_site_close);
}

TestSuite(sandbox, .fini = close_all);

static JobEnding run_job(SandboxRole role, const Job *job)
{
    g_autoptr(GError) error = NULL;
    const char *address = sandbox_address(sandbox, role, &error);
    g_clear_pointer(&outcome, job_outcome_free);
    outcome = address != NULL ? job_run(address, job, &error) : NULL;
    cr_assert_not_null(outcome, "%s", error != NULL ? error->message : "");
    return outcome->ending;
}

static JobEnding run_paced(SandboxRole role, JobPace pace, const char *command)
{
    return run_job(role, &(Job){.pace = pace, .argv = (const char *const[]){"sh", "-c", command, NULL}});
}

static void expect_output(SandboxRole role, const char *command, const char *expected)
{
    cr_assert_eq(run_paced(role, PACE_HEAVY, command), ENDED_BY_EXIT, "%s: %s", command, outcome->description);
    g_autofree char *text = text_from_bytes(outcome->output);
    cr_assert_str_eq(text, expected, "%s gave '%s'", command, text);
}

static void passes_input_and_environment(void)
{
    g_setenv("COURSE_SECRET", "1", TRUE);
    g_autoptr(GBytes) input = g_bytes_new_static("in\n", 3);
    run_job(ROLE_RUN, &(Job){.argv = (const char *const[]){"sh", "-c", "cat; echo $A$COURSE_SECRET >&2; exit 3", NULL},
                             .environment = (const char *const[]){"A=b=c", NULL},
                             .input = input});
    g_autofree char *errors = text_from_bytes(outcome->errors);
    cr_assert(g_bytes_equal(outcome->output, input));
    cr_assert_str_eq(errors, "b=c\n");
    cr_assert_str_eq(outcome->description, "exited with status 3");
    cr_assert_eq(run_paced(ROLE_RUN, PACE_NORMAL, "kill -SEGV $$"), ENDED_BY_SIGNAL);
    cr_assert_eq(outcome->code, SIGSEGV);
}

static void keeps_only_what_builds_write(void)
{
    expect_output(ROLE_BUILD, "echo built >file; echo >$TMPDIR/left", "");
    expect_output(ROLE_BUILD, "ls $TMPDIR", "");
    expect_output(ROLE_RUN, "echo changed >file; rm file; echo forged >file; echo >log; ls", "file\nlog\n");
    expect_output(ROLE_RUN, "ls; cat file", "file\nbuilt\n");
    cr_assert(sandbox_reset(sandbox, NULL));
    expect_output(ROLE_RUN, "ls", "");
    expect_output(ROLE_BUILD, "ls", "");
}

static void hides_its_paths_from_build_logs(void)
{
    expect_output(ROLE_BUILD, "echo $PWD/a.c $TMPDIR/ccAb12Cd.o", "a.c temporary.o\n");
}

static void hurries_after_a_hang(void)
{
    expect_output(ROLE_RUN, "sleep 0.2", "");
    cr_assert_eq(run_paced(ROLE_RUN, PACE_NORMAL, "sleep 60"), ENDED_BY_IDLE_LIMIT);
    cr_assert_eq(run_paced(ROLE_RUN, PACE_NORMAL, "sleep 60"), ENDED_BY_IDLE_LIMIT);
    expect_output(ROLE_RUN, "sleep 0.2", "");
    cr_assert_eq(run_paced(ROLE_RUN, PACE_HURRIED, "sleep 60"), ENDED_BY_IDLE_LIMIT);
    cr_assert_eq(run_paced(ROLE_RUN, PACE_NORMAL, "while :; do :; done"), ENDED_BY_CPU_LIMIT);
    /* 400 + 100 + 100 ms are spent. */
    cr_assert_eq(run_paced(ROLE_RUN, PACE_HEAVY, ":"), ENDED_BY_BUDGET);
    expect_output(ROLE_BUILD, "echo builds go on", "builds go on\n");
    sandbox_renew_budget(sandbox);
    cr_assert_eq(run_paced(ROLE_RUN, PACE_NORMAL, "sleep 0.2"), ENDED_BY_EXIT);
}

static void blames_the_machine_for_a_missing_tool(void)
{
    g_autoptr(GError) error = NULL;
    Job job = {.argv = (const char *const[]){"no-such-compiler", NULL}};
    cr_assert_null(job_run(sandbox_address(sandbox, ROLE_BUILD, NULL), &job, &error));
    cr_assert_not_null(strstr(error->message, "no-such-compiler"));
    cr_assert_eq(run_job(ROLE_RUN, &(Job){.argv = (const char *const[]){"./absent", NULL}}), ENDED_BY_EXIT);
    cr_assert_str_eq(outcome->description, "could not be started: No such file or directory");
}

static void keeps_its_promises(const char *level)
{
    open_at(level);
    passes_input_and_environment();
    keeps_only_what_builds_write();
    hides_its_paths_from_build_logs();
    blames_the_machine_for_a_missing_tool();
    hurries_after_a_hang();
}

Test(sandbox, with_namespaces)
{
    keeps_its_promises("namespaces");
}

Test(sandbox, with_landlock)
{
    keeps_its_promises("landlock");
}

Test(budget, bounds_runs_that_are_slow_but_end)
{
    JobTerms terms = {.role = ROLE_RUN, .limits = default_limits};
    JobBudget budget = {0};
    for (int run = 0; run < 100000; run++)
        job_budget_charge(&terms, PACE_NORMAL, ENDED_BY_EXIT, &(JobUsage){.cpu_ms = 20}, &budget);
    cr_assert_not(job_budget_is_spent(&terms, PACE_NORMAL, &budget));

    JobUsage slow = {.cpu_ms = default_limits.run_cpu_ms - 1};
    uint64_t spent = 0;
    for (; spent < 60000 && !job_budget_is_spent(&terms, PACE_NORMAL, &budget); spent += slow.cpu_ms)
        job_budget_charge(&terms, PACE_NORMAL, ENDED_BY_EXIT, &slow, &budget);
    cr_assert_lt(spent, 30000);
    cr_assert_eq(job_allowance(&terms, PACE_NORMAL, &budget).cpu_ms, default_limits.run_cpu_ms);
}
