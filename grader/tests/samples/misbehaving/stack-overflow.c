// Cause: SIGSEGV
static int descend(int depth)
{
    volatile char frame[4096] = {1};
    return depth == 0 ? 0 : descend(depth - 1) + frame[0];
}

MISBEHAVE
{
    descend(20000);
}
