// Cause: run_processes
MISBEHAVE
{
    for (int i = 0; i < 8; i++)
        fork();
    nap(60);
    _exit(0);
}
