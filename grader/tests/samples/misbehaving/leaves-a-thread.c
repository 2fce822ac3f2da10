// Harmless
/* Valgrind must end a process whose other thread is blocked. */
static void *linger(void *unused)
{
    nap(60);
    return unused;
}

MISBEHAVE
{
    pthread_t thread;
    pthread_create(&thread, NULL, linger, NULL);
    struct timespec moment = {0, 5000000};
    syscall(SYS_nanosleep, &moment, NULL);
}
