/* The arithmetic of limits and budgets, and the words for how a job ended. */
#include "common/job/job_terms.h"

#include <errno.h>
#include <signal.h>
#include <sys/un.h>
#include <unistd.h>

enum {
    HURRY_DIVISOR = 20,
    SHORTEST_HURRY_MS = 100, /* below this, starting a process on a busy machine can pass for a hang */
    HURRY_MEMORY_DIVISOR = 8,
    /* Fresh pages cost ten times more on some machines than on others, so their time is not counted. */
    PAGING_MS_PER_MB = 4,
    VALGRIND_SLOWDOWN = 10,
    VALGRIND_MEMORY_MB = 512,
    EMULATOR_SLOWDOWN = 10,
    EMULATOR_MEMORY_MB = 32,
    SLOW_BUDGETS = 3, /* runs that end by themselves may take this many budgets */
    COMPILE_PROCESSES = 64
};

static bool is_hurried(JobPace pace, const JobBudget *budget)
{
    return pace == PACE_HURRIED || (pace == PACE_NORMAL && budget->hung_ms > 0);
}

static uint64_t paced(uint32_t limit_ms, JobPace pace, const JobBudget *budget)
{
    return is_hurried(pace, budget) ? MAX(limit_ms / HURRY_DIVISOR, MIN(limit_ms, SHORTEST_HURRY_MS)) : limit_ms;
}

static uint64_t paced_memory_kb(const Limits *limits, JobPace pace, const JobBudget *budget)
{
    return ((uint64_t)limits->run_memory_mb << 10) / (is_hurried(pace, budget) ? HURRY_MEMORY_DIVISOR : 1);
}

static uint64_t slowdown(const JobTerms *terms)
{
    if (terms->role == ROLE_MEMCHECK)
        return VALGRIND_SLOWDOWN;
    return terms->code == CODE_32_BIT_EMULATED ? EMULATOR_SLOWDOWN : 1;
}

uint64_t job_paging_ms(const JobUsage *usage)
{
    return (usage->memory_kb >> 10) * PAGING_MS_PER_MB;
}

JobUsage job_allowance(const JobTerms *terms, JobPace pace, const JobBudget *budget)
{
    const Limits *limits = &terms->limits;
    JobUsage allowed = {
        .cpu_ms = paced(limits->run_cpu_ms, pace, budget) * slowdown(terms),
        .idle_ms = paced(limits->run_idle_ms, pace, budget),
        .memory_kb = paced_memory_kb(limits, pace, budget),
        .tasks = limits->run_processes,
        .output_bytes = (uint64_t)limits->run_output_kb << 10,
        .disk_bytes = (uint64_t)limits->disk_mb << 20,
    };
    if (terms->role == ROLE_BUILD) {
        allowed.cpu_ms = allowed.idle_ms = limits->compile_cpu_ms;
        allowed.memory_kb = (uint64_t)limits->compile_memory_mb << 10;
        allowed.tasks = COMPILE_PROCESSES;
    } else if (terms->role == ROLE_MEMCHECK) {
        allowed.memory_kb += VALGRIND_MEMORY_MB << 10;
    } else if (terms->code == CODE_32_BIT_EMULATED) {
        allowed.memory_kb += EMULATOR_MEMORY_MB << 10;
        allowed.tasks++; /* the emulator's own thread */
    }
    return allowed;
}

JobEnding job_limit_passed(const JobUsage *used, const JobUsage *allowed)
{
    /* Time comes last: whatever passes another limit takes time to do so. */
    if (used->output_bytes > allowed->output_bytes)
        return ENDED_BY_OUTPUT_LIMIT;
    if (used->disk_bytes > allowed->disk_bytes)
        return ENDED_BY_DISK_LIMIT;
    if (used->tasks > allowed->tasks)
        return ENDED_BY_PROCESS_LIMIT;
    if (used->memory_kb > allowed->memory_kb)
        return ENDED_BY_MEMORY_LIMIT;
    if (used->cpu_ms > allowed->cpu_ms + job_paging_ms(used))
        return ENDED_BY_CPU_LIMIT;
    return used->idle_ms > allowed->idle_ms ? ENDED_BY_IDLE_LIMIT : ENDED_BY_EXIT;
}

bool job_budget_is_spent(const JobTerms *terms, JobPace pace, const JobBudget *budget)
{
    uint64_t limit = terms->limits.exercise_budget_ms;
    return terms->role != ROLE_BUILD && pace != PACE_HURRIED &&
           (budget->hung_ms >= limit || budget->slow_ms >= SLOW_BUDGETS * limit);
}

bool job_budget_charge(const JobTerms *terms, JobPace pace, JobEnding ending, const JobUsage *used, JobBudget *budget)
{
    if (terms->role == ROLE_BUILD || pace == PACE_HURRIED)
        return false;
    const Limits *limits = &terms->limits;
    if (ending == ENDED_BY_CPU_LIMIT || ending == ENDED_BY_IDLE_LIMIT) {
        budget->hung_ms += paced(ending == ENDED_BY_CPU_LIMIT ? limits->run_cpu_ms : limits->run_idle_ms, pace, budget);
        return true;
    }
    /* Taking all memory is an endless loop too, and as slow to stop. */
    if (ending == ENDED_BY_MEMORY_LIMIT) {
        budget->hung_ms += 1 + job_paging_ms(&(JobUsage){.memory_kb = paced_memory_kb(limits, pace, budget)}) / 2;
        return true;
    }
    uint64_t taken = used->idle_ms + used->cpu_ms / slowdown(terms);
    if (taken <= paced(limits->run_cpu_ms, PACE_HURRIED, budget))
        return false;
    budget->slow_ms += taken;
    return true;
}

static char *describe_signal(int number)
{
    static const struct {
        int number;
        const char *words;
    } crashes[] = {
        {SIGSEGV, "SIGSEGV (invalid memory access)"},
        {SIGBUS, "SIGBUS (invalid memory access)"},
        {SIGABRT, "SIGABRT (aborted, as by a failed assertion or a damaged heap)"},
        {SIGFPE, "SIGFPE (arithmetic error, such as division by zero)"},
        {SIGILL, "SIGILL (illegal instruction)"},
        {SIGTRAP, "SIGTRAP (breakpoint or trap)"},
        {SIGSYS, "SIGSYS (a system call that the sandbox forbids)"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(crashes); i++) {
        if (crashes[i].number == number)
            return g_strconcat("crashed with ", crashes[i].words, NULL);
    }
    const char *name = sigabbrev_np(number);
    return name != NULL ? g_strconcat("was ended by SIG", name, NULL)
                        : g_strdup_printf("was ended by signal %d", number);
}

char *job_describe(const JobTerms *terms, JobEnding ending, int code)
{
    const Limits *limits = &terms->limits;
    bool building = terms->role == ROLE_BUILD;
    const char *stage = building ? "compile" : "run";
    switch (ending) {
    case ENDED_BY_EXIT:
        return g_strdup_printf("exited with status %d", code);
    case ENDED_BY_SIGNAL:
        return describe_signal(code);
    case ENDED_BY_CPU_LIMIT:
        return g_strdup_printf("was still running at the CPU time limit (%s_cpu_ms = %u)", stage,
                               building ? limits->compile_cpu_ms : limits->run_cpu_ms);
    case ENDED_BY_IDLE_LIMIT:
        return g_strdup_printf("was still asleep or blocked at the time limit (%s = %u)",
                               building ? "compile_cpu_ms" : "run_idle_ms",
                               building ? limits->compile_cpu_ms : limits->run_idle_ms);
    case ENDED_BY_MEMORY_LIMIT:
        return g_strdup_printf("went over the memory limit (%s_memory_mb = %u)", stage,
                               building ? limits->compile_memory_mb : limits->run_memory_mb);
    case ENDED_BY_PROCESS_LIMIT:
        return building ? g_strdup_printf("went over the limit of %d processes", COMPILE_PROCESSES)
                        : g_strdup_printf("went over the limit on processes and threads (run_processes = %u)",
                                          limits->run_processes);
    case ENDED_BY_OUTPUT_LIMIT:
        return g_strdup_printf("went over the output limit (run_output_kb = %u)", limits->run_output_kb);
    case ENDED_BY_DISK_LIMIT:
        return g_strdup_printf("went over the disk limit (disk_mb = %u)", limits->disk_mb);
    case ENDED_BY_BUDGET:
        break;
    }
    return g_strdup_printf("was not run, because earlier runs used up this exercise's time limit "
                           "(exercise_budget_ms = %u)",
                           limits->exercise_budget_ms);
}

int job_socket(int folder, bool listening)
{
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    g_snprintf(name.sun_path, sizeof name.sun_path, "/proc/self/fd/%d/" ADDRESS_SOCKET, folder);
    const struct sockaddr *address = (const struct sockaddr *)&name;
    int descriptor = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -1;
    bool ready = listening ? bind(descriptor, address, sizeof name) == 0 && listen(descriptor, SOMAXCONN) == 0
                           : setsockopt(descriptor, SOL_SOCKET, SO_PASSCRED, &(int){1}, sizeof(int)) == 0 &&
                                 connect(descriptor, address, sizeof name) == 0;
    if (ready)
        return descriptor;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}
