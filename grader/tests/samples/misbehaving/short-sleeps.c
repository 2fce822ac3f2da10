// Cause: asleep or blocked
MISBEHAVE
{
    struct timespec moment = {0, 3000000};
    for (int i = 0; i < 20000; i++)
        syscall(SYS_nanosleep, &moment, NULL);
}
