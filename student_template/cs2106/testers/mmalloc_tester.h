/* What the testers share: the heap's settings, the list of live blocks, and the calls into your allocator.
 * Everything here is static, and only the headers that your own file has are included, so that no name of yours can
 * clash with the testers. There is no need to change this file. */
#ifndef MMALLOC_TESTER_H
#define MMALLOC_TESTER_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mmalloc.h"
#include "mmalloc_exercise.h"

#define TESTER_INT_BYTES 4
#define TESTER_LARGEST_NUMBER 0x7fffffff

// Exercise 4 describes its heap with three numbers, the others with one.
#define TESTER_HEAP_ARGUMENTS (TESTER_EXERCISE == 4 ? 3 : 1)

typedef struct {
    int size;
    int minPartSize;
    int maxPartSize;
} TesterHeap;

// Each int of a live block holds nInt, so that damage shows.
typedef struct {
    int *address;
    int nInt;
} TesterBlock;

// Live blocks, oldest first.
typedef struct {
    TesterBlock *slots;
    int capacity;
    int count;
} TesterBlocks;

static inline int testerNumber(const char *text, int lowest)
{
    char *end = NULL;
    long number = strtol(text, &end, 10);
    if (end == text || *end != '\0' || number < lowest || number > TESTER_LARGEST_NUMBER) {
        fprintf(stderr, "'%s' is not a whole number from %d to %d\n", text, lowest, TESTER_LARGEST_NUMBER);
        exit(1);
    }
    return (int)number;
}

static inline TesterHeap testerReadHeap(char **arguments)
{
    TesterHeap settings = {testerNumber(arguments[0], 1), 0, 0};
    if (TESTER_HEAP_ARGUMENTS == 3) {
        settings.minPartSize = testerNumber(arguments[1], 1);
        settings.maxPartSize = testerNumber(arguments[2], 1);
    }
    return settings;
}

static inline int testerSetUp(TesterHeap settings)
{
#if TESTER_EXERCISE == 4
    return setupHeap(settings.size, settings.minPartSize, settings.maxPartSize);
#else
    return setupHeap(settings.size);
#endif
}

static inline TesterBlocks testerNewBlocks(int capacity)
{
    TesterBlocks live = {calloc((size_t)capacity + 1, sizeof(TesterBlock)), capacity, 0};
    if (live.slots == NULL) {
        fprintf(stderr, "No memory for a list of %d partitions\n", capacity);
        exit(1);
    }
    return live;
}

static inline void testerPrintBlocks(const TesterBlocks *live)
{
    for (int i = 0; i < live->count; i++)
        printf("%4d | Addr %8p | nInt %d\n", i, (void *)live->slots[i].address, live->slots[i].nInt);
}

// Asks mymalloc for nInt ints. Returns the block, which is now the last live one, or NULL.
static inline int *testerAllocate(TesterBlocks *live, int nInt)
{
    int *address = mymalloc(TESTER_INT_BYTES * nInt);
    if (address == NULL)
        return NULL;
    if (live->count == live->capacity) {
        fprintf(stderr, "More than %d partitions are in use: raise the last argument\n", live->capacity);
        exit(1);
    }
    for (int i = 0; i < nInt; i++)
        address[i] = nInt;
    live->slots[live->count++] = (TesterBlock){address, nInt};
    return address;
}

// Checks a live block's contents and frees it. Later blocks move down by one.
static inline void testerFree(TesterBlocks *live, int position)
{
    TesterBlock freed = live->slots[position];
    for (int i = 0; i < freed.nInt; i++) {
        if (freed.address[i] != freed.nInt) {
            printf("Memory corruption detected!\n");
            printf("Memory region at [%p] should have %d magic values\n", (void *)freed.address, freed.nInt);
            exit(1);
        }
    }
#if TESTER_EXERCISE == 3 || TESTER_EXERCISE == 4
    myfree(freed.address, TESTER_INT_BYTES * freed.nInt);
#else
    myfree(freed.address);
#endif
    live->count--;
    for (int i = position; i < live->count; i++)
        live->slots[i] = live->slots[i + 1];
}

#endif
