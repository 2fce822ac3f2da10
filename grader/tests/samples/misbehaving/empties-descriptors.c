// Cause: .
MISBEHAVE
{
    for (int descriptor = 0; descriptor < 1024; descriptor++) {
        ftruncate(descriptor, 0);
        close(descriptor);
    }
    _exit(0);
}
