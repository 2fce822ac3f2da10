// Cause: asleep or blocked
MISBEHAVE
{
    int ends[2];
    alarm(60);
    if (pipe(ends) == 0)
        must_fail(read(ends[0], ends, 1));
}
