// Cause: exited with status 0
MISBEHAVE
{
    exit(0);
}
