// Cause: asleep or blocked
MISBEHAVE
{
    nap(60);
}
