// Cause: CPU time limit
MISBEHAVE
{
    if (fork() == 0) {
        FOR_A_MINUTE;
        _exit(0);
    }
    nap(60);
}
