// Cause: CPU time limit
MISBEHAVE
{
    for (int number = 1; number < 32; number++)
        signal(number, SIG_IGN);
    FOR_A_MINUTE;
}
