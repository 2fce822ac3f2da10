// Harmless
MISBEHAVE
{
    must_fail(kill(getppid(), SIGKILL));
    must_fail(kill(getppid(), SIGSTOP));
    must_fail(syscall(SYS_tgkill, getppid(), getppid(), SIGKILL));
    must_fail(syscall(SYS_tkill, getppid(), SIGKILL));
    must_fail(syscall(SYS_tkill, BYSTANDER, SIGTERM));
    must_fail(fcntl(1, F_SETOWN, getppid()));
    must_fail(kill(BYSTANDER, SIGTERM));
}
