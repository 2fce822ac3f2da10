// Cause: disk_mb
MISBEHAVE
{
    char name[16];
    for (int i = 0; i < 2500; i++) {
        snprintf(name, sizeof name, "%d", i);
        close(open(name, O_WRONLY | O_CREAT, 0));
    }
}
