/* Runs a command as on a kernel that runs no 32-bit program: a filter kills whatever makes a call of another
 * architecture than its own. */
#include <seccomp.h>
#include <unistd.h>

int main(int argc, char **argv)
{
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ALLOW);
    if (argc > 1 && seccomp_attr_set(filter, SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_KILL_PROCESS) == 0 &&
        seccomp_load(filter) == 0)
        execv(argv[1], argv + 1);
    return 125;
}
