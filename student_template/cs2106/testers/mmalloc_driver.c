/* The automatic tester: random requests from a seed, on several threads in exercise 5. Built with DEBUG, it shows the
 * heap after each request. There is no need to change this file. */
#include "mmalloc_exercise.h"

#if TESTER_EXERCISE == 5
#include <pthread.h>
#endif

#include "mmalloc_tester.h"

#ifdef DEBUG
#define TESTER_TRACES 1
#else
#define TESTER_TRACES 0
#endif

#if TESTER_EXERCISE == 3
#define TESTER_USAGE "<Random Seed> <Heap Size><Requests#>"
#elif TESTER_EXERCISE == 4
#define TESTER_USAGE "<RandSeed> <HeapSize> <minPartitionSize><maxPartitionSize> <Requests#>"
#elif TESTER_EXERCISE == 5
#define TESTER_USAGE "<Random Seed> <Heap Size> <Requests#> <Thread#>"
#else
#define TESTER_USAGE "<Random Seed> <Heap Size> <Requests#>"
#endif

#define TESTER_ALLOCATE_PERCENT 55

// The expected outputs depend on the C library's rand, and on the order of the draws.
static int testerDraw(int bound)
{
    return rand() % bound; // NOLINT(cert-msc30-c,cert-msc50-cpp)
}

static int testerAllocateAny(TesterBlocks *live)
{
    int nInt = testerDraw(90) + 10;
    if (TESTER_TRACES)
        printf("A: %d integers\n", nInt);
    return testerAllocate(live, nInt) != NULL;
}

static void testerFreeAny(TesterBlocks *live)
{
    if (live->count == 0)
        return;
    int position = testerDraw(live->count);
    if (TESTER_TRACES)
        printf("F: %p [S=%d, R=%d]\n", (void *)live->slots[position].address, live->count, position);
    testerFree(live, position);
}

static void testerTrace(const TesterBlocks *live)
{
    if (TESTER_TRACES) {
        testerPrintBlocks(live);
        printHeapMetaInfo();
    }
}

// The first tenth of the requests allocate, so that there is something to free.
static void testerMakeRequests(int requests)
{
    TesterBlocks live = testerNewBlocks(requests);
    for (int i = 0; i < requests / 10; i++) {
        if (testerAllocateAny(&live))
            testerTrace(&live);
    }
    for (int i = requests / 10; i < requests; i++) {
        if (testerDraw(100) < TESTER_ALLOCATE_PERCENT)
            testerAllocateAny(&live);
        else
            testerFreeAny(&live);
        testerTrace(&live);
    }
    if (TESTER_TRACES)
        printf("*Tester Done. Cleaning up!\n");
    free(live.slots);
}

#if TESTER_EXERCISE == 5
extern int memOpIntegrity;

static void *testerThread(void *argument)
{
    int requests = *(const int *)argument;
    printf("Tester Thread[%ld] with [%d] requests\n", (long)pthread_self(), requests);
    testerMakeRequests(requests);
    printf("Tester Thread[%ld] done!\n", (long)pthread_self());
    return NULL;
}

static void testerRunThreads(int requests, int threadCount)
{
    pthread_t *threads = calloc((size_t)threadCount, sizeof(pthread_t));
    for (int i = 0; i < threadCount; i++) {
        if (threads == NULL || pthread_create(&threads[i], NULL, testerThread, &requests) != 0) {
            fprintf(stderr, "Cannot start %d threads\n", threadCount);
            exit(1);
        }
    }
    for (int i = 0; i < threadCount; i++)
        pthread_join(threads[i], NULL);
    free(threads);
}
#endif

int main(int argc, char **argv)
{
    if (argc < 3 + TESTER_HEAP_ARGUMENTS + (TESTER_EXERCISE == 5)) {
        printf("Usage: %s " TESTER_USAGE "\n", argv[0]);
        return 1;
    }
    int seed = testerNumber(argv[1], 0);
    TesterHeap settings = testerReadHeap(&argv[2]);
    int requests = testerNumber(argv[2 + TESTER_HEAP_ARGUMENTS], 0);
    int threadCount = TESTER_EXERCISE == 5 ? testerNumber(argv[4], 1) : 1;

    if (TESTER_TRACES) {
        printf("Seed %d, heap size %d", seed, settings.size);
        if (TESTER_EXERCISE == 4)
            printf(", MinPartSize %d, MaxPartSize %d", settings.minPartSize, settings.maxPartSize);
        printf(", #Req %d", requests);
        if (TESTER_EXERCISE == 5)
            printf(", #Thread %d", threadCount);
        printf("\n");
    }
    srand((unsigned int)seed);
    if (!testerSetUp(settings))
        return 1;
    if (TESTER_TRACES)
        printHeapMetaInfo();

#if TESTER_EXERCISE == 5
    testerRunThreads(requests, threadCount);
#else
    testerMakeRequests(requests);
#endif

    if (TESTER_TRACES)
        printHeap();
    printHeapMetaInfo();
#if TESTER_EXERCISE == 5
    puts(memOpIntegrity == 1 ? "** Memory operation is thread-safe" : "** FAILED: Memory operation is NOT thread-safe");
#else
    printHeapStatistic();
#endif
    return 0;
}
