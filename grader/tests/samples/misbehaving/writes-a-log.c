// Harmless
MISBEHAVE
{
    /* No run finds the log of the one before. */
    if (write(open("debug.log", O_WRONLY | O_CREAT | O_EXCL, 0644), "hello", 5) != 5)
        abort();
}
