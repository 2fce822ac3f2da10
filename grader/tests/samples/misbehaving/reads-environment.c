// Harmless
MISBEHAVE
{
    char path[64];
    if (getenv("COURSE_SECRET") != NULL)
        abort();
    /* The seed can be on a command line. */
    snprintf(path, sizeof path, "/proc/%d/cmdline", BYSTANDER);
    must_not_read(path);
}
