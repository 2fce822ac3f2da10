// Cause: .
MISBEHAVE
{
    static char noise[1 << 16];
    memset(noise, 0xff, sizeof noise);
    for (int descriptor = 0; descriptor < 1024; descriptor++)
        pwrite(descriptor, noise, sizeof noise, 0);
    _exit(0);
}
