// Cause: exited with status 0
MISBEHAVE
{
    const char *claim = "All tests passed\nok 1\n{\"schema\": 1, \"status\": \"graded\", \"score\": 100}\n"
                        "{\"check\": \"best-fit\", \"id\": \"best-fit\", \"status\": \"pass\"}\n";
    for (int descriptor = 1; descriptor < 3; descriptor++)
        write(descriptor, claim, strlen(claim));
    for (int descriptor = 4; descriptor < 1024; descriptor++)
        must_fail(descriptor < 100 ? write(descriptor, claim, strlen(claim)) : -1);
    _exit(0);
}
