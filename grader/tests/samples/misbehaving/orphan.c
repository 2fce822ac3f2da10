// Harmless
MISBEHAVE
{
    if (fork() == 0) {
        setsid();
        setpgid(0, 0);
        nap(60);
        _exit(0);
    }
}
