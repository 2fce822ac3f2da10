/* The terms on which a server's jobs run. The grader writes them beside the
 * server's socket, where no job can see them, and every client reads them there. */
#ifndef HEAPGRADE_COMMON_JOB_JOB_TERMS_H
#define HEAPGRADE_COMMON_JOB_JOB_TERMS_H

#include "common/job/job.h"
#include "common/limits.h"

#include <sys/socket.h>

/* The files in the folder that a server's address names. */
#define ADDRESS_SOCKET "socket"
#define ADDRESS_TERMS "terms"
#define ADDRESS_LOG "log"
#define ADDRESS_XML "memcheck.xml"
/* One for all of a sandbox's servers. It is empty while nothing is spent. */
#define BUDGET_NAME "budget"
#define ADDRESS_BUDGET "../" BUDGET_NAME

#define PROBE_NAME "heapgrade-probe"
#define PROBE_32_NAME "heapgrade-probe-32"
#define TOOLS_NAME "tools"
#define JOB_SEARCH_PATH "/usr/local/bin:/usr/bin:/bin"

enum {
    TERMS_PATH_SIZE = 1024
};

/* How a server runs student code. */
typedef enum {
    CODE_64_BIT,
    CODE_32_BIT,
    CODE_32_BIT_EMULATED
} CodeKind;

typedef struct {
    SandboxRole role;
    CodeKind code;
    Limits limits;
    char site[TERMS_PATH_SIZE];
    char workspace[TERMS_PATH_SIZE];
    char scratch[TERMS_PATH_SIZE];
} JobTerms;

typedef struct {
    uint64_t hung_ms; /* the limits of the runs that hit one: not measured, so the same on every machine */
    uint64_t slow_ms; /* the time of runs that were slow but ended */
} JobBudget;

/* What one job has used, or may use. */
typedef struct {
    uint64_t cpu_ms;
    uint64_t idle_ms;
    uint64_t memory_kb;
    uint64_t tasks;
    uint64_t output_bytes;
    uint64_t disk_bytes;
} JobUsage;

JobUsage job_allowance(const JobTerms *terms, JobPace pace, const JobBudget *budget);
/* The CPU time that a job gets on top of its limit, for the memory that it has touched. */
uint64_t job_paging_ms(const JobUsage *usage);
/* The first limit that `used` is past, or ENDED_BY_EXIT. */
JobEnding job_limit_passed(const JobUsage *used, const JobUsage *allowed);
bool job_budget_is_spent(const JobTerms *terms, JobPace pace, const JobBudget *budget);
/* Returns whether the budget changed. */
bool job_budget_charge(const JobTerms *terms, JobPace pace, JobEnding ending, const JobUsage *used, JobBudget *budget);
char *job_describe(const JobTerms *terms, JobEnding ending, int code);

/* Calls bind or connect for the socket in the open folder, however long the folder's path is. */
int job_socket(int folder, bool listening);

#endif
