// Cause: CPU time limit
MISBEHAVE
{
    FOR_A_MINUTE if (getchar() == '\a') return;
}
