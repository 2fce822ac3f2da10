#include "build/control.h"

#include "common/error.h"
#include "common/pattern.h"
#include "common/text.h"

#include <sys/resource.h>

enum {
    STACK_MB = 8,
    OPEN_FILES = 64,
    /* Threads' stacks and arenas, and the largest requests of a test, are reserved without being touched. */
    RESERVED_MB = 3072
};

bool control_suspects(const JobOutcome *build)
{
    g_autofree char *log = text_from_bytes(build->errors);
    return build->ending == ENDED_BY_SIGNAL || build->ending == ENDED_BY_IDLE_LIMIT || build->code > 128 ||
           pattern_occurs("fork|Killed|[Tt]erminated|internal compiler error|[Cc]annot (execute|allocate)|"
                          "memory exhausted|out of memory|temporarily unavailable|Too many open files|No space left|"
                          "quota exceeded|Input/output error|Stale file handle",
                          log);
}

#define CONTROL_BUILD(compiler, file, header)                                                                          \
    "cd \"$TMPDIR\"; printf '#include <%s>\\n' errno.h pthread.h stdlib.h " header " >" file "; "                      \
    "echo 'int main(void) { return 0; }' >>" file "; " compiler " -c " file "; " compiler " -o control control.o; "    \
    "objcopy control.o; nm control.o; rm control control.*"

const char *control_build_command(bool is_cxx)
{
    return is_cxx ? CONTROL_BUILD("g++", "control.cc", "new") : CONTROL_BUILD("gcc", "control.c", "stdio.h");
}

static bool limits_suffice(const Limits *limits, GError **error)
{
    rlim_t memory_kb = ((rlim_t)MAX(limits->run_memory_mb, limits->compile_memory_mb) + RESERVED_MB) << 10;
    const struct {
        int resource;
        const char *what;
        rlim_t unit;
        rlim_t needed;
    } needs[] = {
        {RLIMIT_AS, "KB of virtual memory (ulimit -v)", 1024, memory_kb},
        {RLIMIT_DATA, "KB of data (ulimit -d)", 1024, memory_kb},
        {RLIMIT_STACK, "KB of stack (ulimit -s)", 1024, STACK_MB << 10},
        {RLIMIT_FSIZE, "KB in a file (ulimit -f)", 1024, limits->run_output_kb},
        {RLIMIT_NOFILE, "open files (ulimit -n)", 1, OPEN_FILES},
        {RLIMIT_CPU, "seconds of CPU time (ulimit -t)", 1, MAX(limits->compile_cpu_ms, limits->run_cpu_ms) / 1000 + 1},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(needs); i++) {
        struct rlimit limit;
        if (getrlimit((__rlimit_resource_t)needs[i].resource, &limit) == 0 &&
            limit.rlim_max / needs[i].unit < needs[i].needed)
            return fail_machine(error, "this machine allows %ju %s, and a failure can be trusted only with %ju",
                                (uintmax_t)(limit.rlim_max / needs[i].unit), needs[i].what, (uintmax_t)needs[i].needed);
    }
    return true;
}

bool control_room(const char *address, const Limits *limits, GError **error)
{
    if (!limits_suffice(limits, error))
        return false;
    /* Only trying tells: the limit on processes may count those of other containers. */
    const char *command = "for each in 1 2 3 4 5 6 7 8 9 10 11 12; do sleep 60 & done";
    Job job = {.kind = JOB_PROGRAM, .pace = PACE_HEAVY, .argv = (const char *[]){"/bin/sh", "-ec", command, NULL}};
    g_autoptr(JobOutcome) outcome = job_run(address, &job, error);
    if (outcome == NULL)
        return false;
    return (outcome->ending == ENDED_BY_EXIT && outcome->code == 0) ||
           fail_machine(error, "this machine has no room for more processes (ulimit -u, or a container's limit); "
                               "try fewer --jobs");
}
