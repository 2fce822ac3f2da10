/* An exercise's three testers as one program, which saves two links for each exercise of each submission.
 * The name that it is run by chooses the tester: exN.exe, exND.exe or exNM.exe. */
#include <stddef.h>

int heapgrade_auto_main(int argc, char **argv);
int heapgrade_debug_main(int argc, char **argv);
int heapgrade_manual_main(int argc, char **argv);

int main(int argc, char **argv)
{
    char last_of_stem = '\0';
    for (size_t i = 1; argv[0][i] != '\0'; i++) {
        if (argv[0][i] == '.')
            last_of_stem = argv[0][i - 1];
    }
    if (last_of_stem == 'D')
        return heapgrade_debug_main(argc, argv);
    if (last_of_stem == 'M')
        return heapgrade_manual_main(argc, argv);
    return heapgrade_auto_main(argc, argv);
}
