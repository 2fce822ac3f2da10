// Cause: exited with status 0|output differs
MISBEHAVE
{
    exit(0);
}
