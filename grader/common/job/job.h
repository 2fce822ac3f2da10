/* Runs one job on a sandbox's server and says how it ended. The grader and the suites both use it. */
#ifndef HEAPGRADE_COMMON_JOB_JOB_H
#define HEAPGRADE_COMMON_JOB_JOB_H

#include <glib.h>
#include <stdbool.h>

typedef enum {
    ROLE_BUILD,   /* may write the workspace and start processes */
    ROLE_RUN,     /* reads the workspace; what it writes elsewhere is gone when the job ends */
    ROLE_MEMCHECK /* as ROLE_RUN, in a server that runs under valgrind */
} SandboxRole;

typedef enum {
    JOB_PROGRAM, /* executes argv, searching PATH */
    JOB_SCRIPT   /* calls host_run(argv[0]) with `record_fd` as RECORD_FD; argv[0] is an absolute path */
} JobKind;

/* Once a job has hit a time or memory limit in an exercise, later ones get a twentieth of the time and an
 * eighth of the memory. */
typedef enum {
    PACE_NORMAL,
    PACE_HEAVY,  /* always the full limit */
    PACE_HURRIED /* always the short one, outside the budget: for shrinking a hang */
} JobPace;

typedef struct {
    JobKind kind;
    JobPace pace;
    const char *const *argv;
    const char *const *environment; /* NAME=VALUE, added to a fixed minimum; may be NULL */
    GBytes *input;                  /* NULL: empty */
    int record_fd;
} Job;

typedef enum {
    ENDED_BY_EXIT,
    ENDED_BY_SIGNAL,
    ENDED_BY_CPU_LIMIT,
    ENDED_BY_IDLE_LIMIT,
    ENDED_BY_MEMORY_LIMIT,
    ENDED_BY_PROCESS_LIMIT,
    ENDED_BY_OUTPUT_LIMIT,
    ENDED_BY_DISK_LIMIT,
    ENDED_BY_BUDGET /* not run: the exercise had used up its time */
} JobEnding;

typedef struct {
    JobEnding ending;
    int code; /* the exit status or the signal */
    /* Completes "the program ...": "exited with status 1", "crashed with SIGSEGV (invalid memory
     * access)", "was still running at the CPU time limit (run_cpu_ms = 2000)". The same on every run. */
    char *description;
    GBytes *output;
    GBytes *errors;
    GBytes *memcheck_xml; /* what valgrind wrote during the job; NULL in other roles */
} JobOutcome;

/* A build starts in the workspace. A run starts in a folder of links to the workspace's files, where it may
 * make files of its own. Returns NULL only for a fault of the grader or the machine. */
JobOutcome *job_run(const char *address, const Job *job, GError **error);
void job_outcome_free(JobOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(JobOutcome, job_outcome_free)

/* Did it end by a limit or the budget? Whichever limit it was, such a run is costly to repeat. */
bool job_hung(const JobOutcome *outcome);

#endif
