// Cause: run_output_kb
MISBEHAVE
{
    static char line[1 << 16];
    memset(line, 'x', sizeof line);
    for (int i = 0; i < 1000; i++)
        write(2, line, sizeof line);
}
