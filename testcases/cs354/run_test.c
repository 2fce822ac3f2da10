/* Runs one of the template's tests as run-test does, and prints a verdict that is the same for every right
 * allocator. The heap size is counted here, so neither the student's report nor a stray print can change it.
 *
 *     run-test.exe NUMBER LOW HIGH [ARGUMENT] */
#include <errno.h>
#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef int Test(int argc, char **argv);

Test test1_main, test2_main, test5_main;
void *__wrap_sbrk(intptr_t increment);

/* At a fixed address, unlike the real break, so that every run is the same. */
static _Alignas(4096) char heap[32 << 20];
static intptr_t heap_size;
static int verdict_descriptor;

void *__wrap_sbrk(intptr_t increment)
{
    if (increment < -heap_size || increment > (intptr_t)sizeof heap - heap_size) {
        errno = ENOMEM;
        return (void *)-1;
    }
    heap_size += increment;
    return heap + heap_size - increment;
}

/* Before any constructor of the student's. */
__attribute__((constructor(101))) static void silence_allocator(void)
{
    verdict_descriptor = dup(STDOUT_FILENO);
    if (dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) < 0)
        perror("cannot discard the test's output");
    setenv("MALLOCVERBOSE", "NO", 1);
    setenv("MALLOCPOLICY", "BESTFIT", 1);
}

int main(int argc, char **argv)
{
    static Test *const tests[] = {[1] = test1_main, [2] = test2_main, [5] = test5_main};
    unsigned long number = argc >= 4 ? strtoul(argv[1], NULL, 10) : 0;
    if (number >= sizeof tests / sizeof tests[0] || tests[number] == NULL) {
        fprintf(stderr, "usage: %s 1|2|5 LOW HIGH [ARGUMENT]\n", argv[0]);
        return 2;
    }
    long low = strtol(argv[2], NULL, 10);
    long high = strtol(argv[3], NULL, 10);
    int status = tests[number](argc - 3, argv + 3);
    if (heap_size > low && heap_size < high)
        dprintf(verdict_descriptor, "test%lu: heap size between %ld and %ld\n", number, low, high);
    else
        dprintf(verdict_descriptor, "test%lu: heap size %ld\n", number, (long)heap_size);
    _exit(status);
}
