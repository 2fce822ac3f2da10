/* The manual tester: makes the requests that you type, or that a file holds. From '#' to the end of a line is a
 * comment, and the end of the input means Exit. There is no need to change this file. */
#include "mmalloc_tester.h"

#if TESTER_EXERCISE == 4
#define TESTER_USAGE "<HeapSize> <minPartitionSize)><maxPartitionSize> <Active Partitions#>"
#else
#define TESTER_USAGE "<Heap Size> <Max Valid Partitions#>"
#endif

enum {
    TESTER_EXIT,
    TESTER_ALLOCATE,
    TESTER_DEALLOCATE,
    TESTER_PRINT_META,
    TESTER_PRINT_STATISTIC,
    TESTER_PRINT_HEAP,
};

// Reads the next number. Returns 0 at the end of the input.
static int testerRead(int *number)
{
    // Some editors start a file with a byte order mark.
    static const char blanks[] = " \t\r\n\xef\xbb\xbf";
    char word[32];
    size_t length = 0;
    int inComment = 0;

    fflush(stdout);
    for (int next = getchar(); next != EOF; next = getchar()) {
        inComment = next == '#' || (inComment && next != '\n');
        if (next == '\0') {
            fprintf(stderr, "The input is not plain text: save it as UTF-8\n");
            exit(1);
        }
        if (!inComment && strchr(blanks, next) == NULL) {
            if (length < sizeof(word) - 1)
                word[length++] = (char)next;
        } else if (!inComment && length > 0) {
            break;
        }
    }
    if (length == 0)
        return 0;
    word[length] = '\0';
    *number = testerNumber(word, -TESTER_LARGEST_NUMBER);
    return 1;
}

static void testerAllocateTyped(TesterBlocks *live)
{
    int nInt = 0;
    if (!testerRead(&nInt))
        return;
    if (nInt < 0 || nInt > TESTER_LARGEST_NUMBER / TESTER_INT_BYTES) {
        fprintf(stderr, "Cannot ask for %d integers\n", nInt);
        return;
    }
    printf("A: %d integers = %d bytes\n", nInt, TESTER_INT_BYTES * nInt);
    fflush(stdout);
    int *address = testerAllocate(live, nInt);
    if (address == NULL)
        printf("A: FAILED\n");
    else
        printf("A: Allocated at [%p], request idx [%d]\n", (void *)address, live->count - 1);
}

// An index that is not live frees nothing. Its slot is still shown, with whatever it last held.
static void testerFreeTyped(TesterBlocks *live)
{
    printf("Existing partitions:\n");
    testerPrintBlocks(live);
    printf("Free partition <idx> = ");
    int position = 0;
    if (!testerRead(&position))
        return;

    TesterBlock shown = {NULL, 0};
    if (position >= 0 && position < live->capacity)
        shown = live->slots[position];
    printf("F: %p [S=%d]\n", (void *)shown.address, TESTER_INT_BYTES * shown.nInt);
    fflush(stdout);
    if (position >= 0 && position < live->count)
        testerFree(live, position);
}

static int testerAsk(void)
{
    printf("\n********* Menu *********\n");
    printf("Allocate= 1 <nInt>  | Deallocate = 2        |\n");
    printf("Print Heap Meta = 3 | Print Heap Stat = 4 |\n");
    printf("Print Entire Heap = 5 | Exit = 0\n");
    printf("Your Choice => ");
    int choice = TESTER_EXIT;
    return testerRead(&choice) ? choice : TESTER_EXIT;
}

int main(int argc, char **argv)
{
    if (argc != 2 + TESTER_HEAP_ARGUMENTS) {
        printf("Usage: %s " TESTER_USAGE "\n", argv[0]);
        return 1;
    }
    TesterHeap settings = testerReadHeap(&argv[1]);
    int capacity = testerNumber(argv[1 + TESTER_HEAP_ARGUMENTS], 0);
    if (TESTER_EXERCISE == 4)
        printf("Heap size %d, MinPartSize %d, MaxPartSize %d, Action Partitions %d\n", settings.size,
               settings.minPartSize, settings.maxPartSize, capacity);
    else
        printf("Heap size %d, #Req %d\n", settings.size, capacity);
    if (!testerSetUp(settings)) {
        printf("Heap setup failed. Exiting.\n");
        return 1;
    }

    TesterBlocks live = testerNewBlocks(capacity);
    for (int choice = testerAsk(); choice != TESTER_EXIT; choice = testerAsk()) {
        if (choice == TESTER_ALLOCATE)
            testerAllocateTyped(&live);
        else if (choice == TESTER_DEALLOCATE)
            testerFreeTyped(&live);
        else if (choice == TESTER_PRINT_META)
            printHeapMetaInfo();
        else if (choice == TESTER_PRINT_STATISTIC)
            printHeapStatistic();
        else if (choice == TESTER_PRINT_HEAP)
            printHeap();
    }
    printf("*Testing Done. Cleaning up!\n");
    printHeapMetaInfo();
    printHeapStatistic();
    free(live.slots);
    return 0;
}
