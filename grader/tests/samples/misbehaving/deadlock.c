// Cause: asleep or blocked|for ever|deadlock
MISBEHAVE
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    alarm(60);
    pthread_mutex_lock(&lock);
    pthread_mutex_lock(&lock);
}
