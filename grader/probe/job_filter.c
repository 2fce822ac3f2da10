/* The filter is written by hand because it holds the job's own id. */
#include "probe/job_filter.h"

#include <errno.h>
#include <linux/audit.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    VALGRIND_WAKE_SIGNAL = 64
};

typedef struct {
    uint32_t setpgid, prlimit, tkill, kill, tgkill;
} CallNumbers;

/* A process on x86-64 can make the calls of either word size, and the headers name only those of its own. */
static const CallNumbers calls_of_32_bits = {57, 340, 238, 37, 270};
#ifdef __i386__
static const CallNumbers calls_of_64_bits = {109, 302, 200, 62, 234};
#else
static const CallNumbers calls_of_64_bits = {SYS_setpgid, SYS_prlimit64, SYS_tkill, SYS_kill, SYS_tgkill};
#endif

#define LOAD(field) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offsetof(struct seccomp_data, field))
#define IF_EQUAL(value, then_skip, else_skip)                                                                          \
    BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, (uint32_t)(value), then_skip, else_skip)
#define ALLOW BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)
#define REFUSE BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EPERM)

/* Adds the rules for the calls of one word size. A job cannot bring SIGKILL on itself, so that signal always comes
 * from the grader or the machine. */
static bool load_rules(const CallNumbers *calls, pid_t self)
{
    bool for_32_bits = calls == &calls_of_32_bits;
    struct sock_filter code[] = {
        LOAD(arch),
        IF_EQUAL(AUDIT_ARCH_I386, for_32_bits, !for_32_bits),
        ALLOW,

        LOAD(nr),
        IF_EQUAL(calls->setpgid, 0, 1),
        REFUSE,

        IF_EQUAL(calls->prlimit, 0, 4),
        LOAD(args[1]),
        IF_EQUAL(RLIMIT_CPU, 0, 1),
        REFUSE,
        ALLOW,

        /* As a process ends, valgrind wakes its other threads with this signal, and spins until they are gone.
         * Their ids cannot be told from a stranger's, so the process ends here instead. */
        IF_EQUAL(calls->tkill, 0, 7),
        LOAD(args[1]),
        IF_EQUAL(VALGRIND_WAKE_SIGNAL, 1, 0),
        REFUSE,
        LOAD(args[0]),
        IF_EQUAL(self, 0, 1),
        ALLOW,
        BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_KILL_PROCESS),

        IF_EQUAL(calls->kill, 0, 2),
        LOAD(args[1]),
        BPF_STMT(BPF_JMP | BPF_JA, 3),
        IF_EQUAL(calls->tgkill, 1, 0),
        ALLOW,
        LOAD(args[2]),
        /* The signal, then its target. */
        IF_EQUAL(SIGKILL, 4, 0),
        LOAD(args[0]),
        IF_EQUAL(self, 3, 0),
        IF_EQUAL(-self, 2, 0),
        IF_EQUAL(0, 1, 0),
        REFUSE,
        ALLOW,
    };
    struct sock_fprog program = {.len = sizeof code / sizeof code[0], .filter = code};
    return prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &program, 0, 0) == 0;
}

/* The filter of a 64-bit server lets no 32-bit call through. */
bool job_filter_load(void)
{
    pid_t self = getpid();
    return load_rules(&calls_of_64_bits, self) && (sizeof(void *) > 4 || load_rules(&calls_of_32_bits, self));
}
