// Cause: asleep or blocked
MISBEHAVE
{
    if (vfork() == 0) {
        nap(60);
        _exit(0);
    }
}
