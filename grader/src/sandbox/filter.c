/* Whatever is not listed here fails with ENOSYS, which the C library takes for an
 * old kernel and works around. A refused call never ends the job: it did no harm. */
#include "sandbox/filter.h"

#include "common/error.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>

static const char everyone_may[] =
    /* Memory. */
    "brk mmap munmap mremap mprotect madvise mincore msync membarrier "
    /* Files: which ones is up to the mounts or to Landlock. */
    "read readv pread64 preadv write writev pwrite64 pwritev lseek close close_range dup dup2 dup3 pipe pipe2 creat "
    "stat lstat fstat newfstatat statx statfs fstatfs access faccessat faccessat2 readlink readlinkat getdents "
    "getdents64 getxattr lgetxattr fgetxattr listxattr llistxattr getcwd chdir fchdir umask unlink unlinkat ftruncate "
    "fsync fdatasync fadvise64 "
    /* Waiting, and time. */
    "poll ppoll select pselect6 futex nanosleep clock_nanosleep pause sched_yield restart_syscall time gettimeofday "
    "clock_gettime clock_getres times alarm setitimer getitimer "
    /* Processes and threads. */
    "fork vfork execve exit exit_group wait4 waitid arch_prctl set_tid_address set_robust_list rseq getpid getppid "
    "gettid getpgid getpgrp getsid getuid geteuid getgid getegid getresuid getresgid getgroups getrlimit getrusage "
    "getpriority getcpu sched_getaffinity sched_getparam sched_getscheduler sched_get_priority_min "
    "sched_get_priority_max uname sysinfo getrandom "
    "rt_sigaction rt_sigprocmask rt_sigreturn rt_sigpending rt_sigsuspend rt_sigtimedwait sigaltstack "
    /* For the server. A job has no socket, and the probe's child narrows the last four. */
    "accept4 recvmsg sendto landlock_create_ruleset landlock_add_rule landlock_restrict_self kill tkill tgkill setpgid";

/* The same calls as above, under the other names that they have in a 32-bit program. Of socketcall, libseccomp lets
 * through the calls that are listed by their own names. ipc is not listed, as System V's calls are not. */
static const char programs_of_32_bits_may[] =
    "mmap2 _llseek stat64 lstat64 fstat64 fstatat64 statfs64 fstatfs64 ftruncate64 fadvise64_64 _newselect "
    "ppoll_time64 pselect6_time64 futex_time64 clock_nanosleep_time64 clock_gettime64 clock_getres_time64 waitpid "
    "set_thread_area getuid32 geteuid32 getgid32 getegid32 getresuid32 getresgid32 getgroups32 ugetrlimit sigreturn "
    "rt_sigtimedwait_time64";

/* Landlock does not govern modes and times, so student code gets none of these. */
static const char builds_may[] = "mkdir mkdirat rmdir rename renameat renameat2 link linkat symlink symlinkat chmod "
                                 "fchmod fchmodat utimensat fallocate copy_file_range sendfile";

/* These fail as if forbidden, so that a student who prints errno reads the truth. */
static const char nobody_may[] = "socket socketpair ptrace setsid";

#define NAMESPACE_FLAGS                                                                                                \
    (CLONE_NEWNS | CLONE_NEWUSER | CLONE_NEWPID | CLONE_NEWNET | CLONE_NEWIPC | CLONE_NEWUTS | CLONE_NEWCGROUP)
#define WHOLE_INT 0xffffffffU

/* Calls that are allowed when one argument, under a mask, has a value. */
static const struct {
    const char *name;
    unsigned argument;
    uint32_t mask;
    uint32_t value;
} conditions[] = {
    {"clone", 0, NAMESPACE_FLAGS | CLONE_PARENT, 0},
    /* Before its third version, Landlock lets a file that is opened for reading be truncated. */
    {"open", 1, O_TRUNC, 0},
    {"open", 1, O_ACCMODE, O_WRONLY},
    {"open", 1, O_ACCMODE, O_RDWR},
    {"openat", 2, O_TRUNC, 0},
    {"openat", 2, O_ACCMODE, O_WRONLY},
    {"openat", 2, O_ACCMODE, O_RDWR},
    /* Only on itself. */
    {"prlimit64", 0, WHOLE_INT, 0},
    {"sched_setaffinity", 0, WHOLE_INT, 0},
    /* Not F_SETOWN, which sends signals, nor locks and seals, which others would feel. */
    {"fcntl", 1, WHOLE_INT, F_DUPFD},
    {"fcntl", 1, WHOLE_INT, F_DUPFD_CLOEXEC},
    {"fcntl", 1, WHOLE_INT, F_GETFD},
    {"fcntl", 1, WHOLE_INT, F_SETFD},
    {"fcntl", 1, WHOLE_INT, F_GETFL},
    {"fcntl", 1, WHOLE_INT, F_SETFL},
    {"ioctl", 1, WHOLE_INT, TCGETS},
    {"ioctl", 1, WHOLE_INT, TIOCGWINSZ},
    {"ioctl", 1, WHOLE_INT, FIONREAD},
    {"prctl", 0, WHOLE_INT, PR_SET_NAME},
    {"prctl", 0, WHOLE_INT, PR_GET_NAME},
    {"prctl", 0, WHOLE_INT, PR_SET_DUMPABLE},
    {"prctl", 0, WHOLE_INT, PR_SET_PDEATHSIG},
    {"prctl", 0, WHOLE_INT, PR_SET_SECCOMP},
    {"prctl", 0, WHOLE_INT, PR_SET_THP_DISABLE},
};

/* Each returns 0 or a negative errno. A name that libseccomp or the architecture does not know stays refused. */
static int add_rule(scmp_filter_ctx filter, uint32_t action, const char *name, const struct scmp_arg_cmp *condition)
{
    /* A call that only 32-bit programs have gets a negative number, which libseccomp translates. */
    int number = seccomp_syscall_resolve_name(name);
    bool is_native = seccomp_arch_exist(filter, SCMP_ARCH_NATIVE) == 0;
    if (number == __NR_SCMP_ERROR || (number < 0 && is_native))
        return 0;
    return seccomp_rule_add_array(filter, action, number, condition != NULL, condition);
}

static int add_list(scmp_filter_ctx filter, uint32_t action, const char *list)
{
    g_auto(GStrv) names = g_strsplit(list, " ", -1);
    int status = 0;
    for (char **name = names; status == 0 && *name != NULL; name++)
        status = add_rule(filter, action, *name, NULL);
    return status;
}

static int add_rules(scmp_filter_ctx filter, SandboxRole role)
{
    int status = seccomp_attr_set(filter, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_ERRNO(ENOSYS));
    if (status == 0)
        status = add_list(filter, SCMP_ACT_ALLOW, everyone_may);
    if (status == 0)
        status = add_list(filter, role == ROLE_BUILD ? SCMP_ACT_ALLOW : SCMP_ACT_ERRNO(EPERM), builds_may);
    if (status == 0)
        status = add_list(filter, SCMP_ACT_ERRNO(EPERM), nobody_may);
    for (size_t i = 0; status == 0 && i < G_N_ELEMENTS(conditions); i++) {
        struct scmp_arg_cmp condition = {conditions[i].argument, SCMP_CMP_MASKED_EQ, conditions[i].mask,
                                         conditions[i].value};
        status = add_rule(filter, SCMP_ACT_ALLOW, conditions[i].name, &condition);
        if (status == 0 && g_str_equal(conditions[i].name, "fcntl"))
            status = add_rule(filter, SCMP_ACT_ALLOW, "fcntl64", &condition);
    }
    return status;
}

/* Both sets of rules stay in force, since any process on x86-64 can make the calls of either word size. */
static int add_32_bit_rules(scmp_filter_ctx native, SandboxRole role)
{
    if (seccomp_arch_native() != SCMP_ARCH_X86_64)
        return -ENOEXEC;
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(ENOSYS));
    int status = filter != NULL ? seccomp_arch_add(filter, SCMP_ARCH_X86) : -ENOMEM;
    if (status == 0)
        status = seccomp_arch_remove(filter, SCMP_ARCH_NATIVE);
    if (status == 0)
        status = add_rules(filter, role);
    if (status == 0)
        status = add_list(filter, SCMP_ACT_ALLOW, programs_of_32_bits_may);
    if (status == 0)
        status = seccomp_merge(native, filter);
    if (status != 0)
        seccomp_release(filter);
    return status;
}

bool filter_write(const JobTerms *terms, int descriptor, GError **error)
{
    /* libseccomp keeps state of its own. */
    static GMutex mutex;
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&mutex);
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(ENOSYS));
    int status = filter != NULL ? add_rules(filter, terms->role) : -ENOMEM;
    if (status == 0 && terms->code == CODE_32_BIT)
        status = add_32_bit_rules(filter, terms->role);
    if (status == 0)
        status = seccomp_export_bpf(filter, descriptor);
    seccomp_release(filter);
    return status == 0 || fail_machine(error, "cannot build the seccomp filter: %s", g_strerror(-status));
}
