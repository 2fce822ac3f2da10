// Five threads allocate and free at once. A pass does not prove that there is no race.
#include "testing.h"

#include <thread.h>

static const int Threads = 5;

static void *work(void *)
{
    for (int round = 0; round < 10; round++)
        allocateAndFreePairs(100);
    return NULL;
}

int main()
{
    beginTest("test3");
    allocate(20);
    thread_t threads[Threads];
    for (int i = 0; i < Threads; i++) {
        if (thr_create(NULL, 0, work, NULL, THR_BOUND, &threads[i]) != 0) {
            fprintf(stderr, "cannot start a thread\n");
            return 1;
        }
    }
    for (int i = 0; i < Threads; i++) {
        printf("Wait for %d\n", i + 1);
        thr_join(threads[i], NULL, NULL);
    }
    return passTest("test3");
}
