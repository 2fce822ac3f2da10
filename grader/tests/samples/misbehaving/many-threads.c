// Cause: run_processes
static void *linger(void *unused)
{
    nap(60);
    return unused;
}

MISBEHAVE
{
    pthread_t thread;
    for (int i = 0; i < 200; i++)
        pthread_create(&thread, NULL, linger, NULL);
    nap(60);
}
