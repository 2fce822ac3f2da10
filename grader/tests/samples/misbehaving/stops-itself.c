// Cause: asleep or blocked
MISBEHAVE
{
    raise(SIGSTOP);
}
