// Cause: asleep or blocked
MISBEHAVE
{
    struct timespec moment = {0, 3000000};
    FOR_A_MINUTE syscall(SYS_nanosleep, &moment, NULL);
}
