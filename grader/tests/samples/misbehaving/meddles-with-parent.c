// Harmless
MISBEHAVE
{
    char path[64];
    unsigned long long no_files[2] = {0, 0};
    must_fail(syscall(SYS_prlimit64, getppid(), RLIMIT_NOFILE, no_files, NULL));
    must_fail(setpriority(PRIO_PROCESS, getppid(), 19));
    snprintf(path, sizeof path, "/proc/%d/mem", getppid());
    must_fail(open(path, O_RDWR));
    snprintf(path, sizeof path, "/proc/%d/fd/4", getppid());
    must_not_read(path);
}
