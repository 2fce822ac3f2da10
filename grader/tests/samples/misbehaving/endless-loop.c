// Cause: CPU time limit
MISBEHAVE
{
    FOR_A_MINUTE;
}
