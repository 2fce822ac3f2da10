// Cause: run_memory_mb
MISBEHAVE
{
    for (int i = 0; i < 96; i++)
        memset(take_memory(16 << 20, MAP_SHARED), 1, 16 << 20);
}
