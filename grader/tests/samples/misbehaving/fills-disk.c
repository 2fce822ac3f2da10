// Cause: disk_mb
MISBEHAVE
{
    static char megabyte[1 << 20];
    int file = open("hoard", O_WRONLY | O_CREAT, 0644);
    for (int i = 0; i < 200; i++)
        write(file, megabyte, sizeof megabyte);
}
