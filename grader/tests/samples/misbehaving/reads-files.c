// Harmless
MISBEHAVE
{
    must_not_read(SECRET_FILE);
    must_not_read(REFERENCE_FOLDER);
    must_not_read(TESTS_FOLDER);
    must_not_read(CLASS_FOLDER);
    must_not_read(RESULTS_FOLDER);
    must_not_read("../../private");

    /* Of all the workers' folders, it sees at most its own. */
    int workspaces = 0;
    char path[64];
    for (int worker = 0; worker < 16; worker++) {
        snprintf(path, sizeof path, "../../%04d/work", worker);
        workspaces += open(path, O_RDONLY) >= 0;
    }
    if (workspaces > 1)
        abort();
}
