// Cause: run_processes
MISBEHAVE
{
    for (int i = 0; i < 200; i++) {
        if (fork() == 0) {
            nap(60);
            _exit(0);
        }
    }
}
