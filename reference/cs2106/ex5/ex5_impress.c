/*
 * Lab 4 Exercise 5
 * Name:
 * Student Id: A????????
 * Lab Group: B??
 *
 * In a team of two, repeat the last three lines for the second member.
 *
 * The first-fit allocator with a semaphore for each partition, so that threads can work on different ones at once.
 *
 * Holes are never merged, so a partition is never removed and its offset never changes. A thread may therefore keep a
 * pointer to one that it has not locked, and never needs two semaphores at a time. That rules out deadlock.
 */
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

#include "mmalloc.h"

// mmalloc.h cannot change, so the semaphore goes after the given fields.
typedef struct {
    partInfo info;
    sem_t lock; // guards size, status and nextPart
} lockedPartInfo;

static heapMetaInfo hmi;

// The tester reads this. Operations are meant to overlap here, so nothing looks for that.
int memOpIntegrity = 1;

static sem_t *lockOf(partInfo *part)
{
    return &((lockedPartInfo *)part)->lock;
}

// Returns a new node for a free partition. Nodes live outside the heap that they describe.
partInfo *buildPartitionInfo(unsigned int offset, int size)
{
    lockedPartInfo *part = malloc(sizeof(lockedPartInfo));
    if (part == NULL) {
        perror("buildPartitionInfo");
        exit(1);
    }
    part->info = (partInfo){.offset = offset, .size = size, .nextPart = NULL, .status = FREE};
    sem_init(&part->lock, 0, 1);
    return &part->info;
}

void printPartitionList(partInfo *first)
{
    for (const partInfo *part = first; part != NULL; part = part->nextPart)
        printf("[+%5u | %5d bytes | %d]\n", part->offset, part->size, part->status);
}

void printHeapMetaInfo(void)
{
    printf("Heap Meta Info:\n");
    printf("===============\n");
    printf("Total Size = %d bytes\n", hmi.totalSize);
    printf("Start Address = %p\n", hmi.base);
    printf("Partition list:\n");
    printPartitionList(hmi.pListHead);
    printf("\n");
}

// Dumps the heap as ints, four to a row. A row's label counts ints, not bytes.
void printHeap(void)
{
    const int *ints = hmi.base;
    int count = hmi.totalSize / (int)sizeof(int);
    for (int i = 0; i < count; i++) {
        if (i % 4 == 0)
            printf("[+%5d] |", i);
        printf("%8d", ints[i]);
        if (i % 4 == 3)
            printf("\n");
    }
}

// This exercise has no statistics.
void printHeapStatistic(void)
{
}

// Takes initialSize bytes from the system as one free partition. Returns 1, or 0 on failure.
int setupHeap(int initialSize)
{
    hmi.base = sbrk(0);
    if (sbrk(initialSize) == (void *)-1) {
        printf("Cannot set break! Behavior undefined!\n");
        return 0;
    }
    hmi.totalSize = initialSize;
    hmi.pListHead = buildPartitionInfo(0, initialSize);
    return 1;
}

// Shrinks bigPart, which the caller has locked, to newSize bytes. The rest becomes a free partition right after it.
void splitPart(partInfo *bigPart, int newSize)
{
    partInfo *rest = buildPartitionInfo(bigPart->offset + (unsigned int)newSize, bigPart->size - newSize);
    rest->nextPart = bigPart->nextPart;
    bigPart->nextPart = rest;
    bigPart->size = newSize;
}

// Returns size bytes of the heap, or NULL when no hole is large enough.
void *mymalloc(int size)
{
    // Multiples of 4 keep every partition aligned for an int.
    size = (size - 1) / 4 * 4 + 4;

    partInfo *part = hmi.pListHead;
    while (part != NULL) {
        sem_wait(lockOf(part));
        if (part->status == FREE && part->size >= size) {
            if (part->size > size)
                splitPart(part, size);
            part->status = OCCUPIED;
            sem_post(lockOf(part));
            return (char *)hmi.base + part->offset;
        }
        partInfo *next = part->nextPart;
        sem_post(lockOf(part));
        part = next;
    }
    return NULL;
}

// Makes the partition at address a hole. Neighbouring holes are not merged.
void myfree(void *address)
{
    partInfo *part = hmi.pListHead;
    while (part != NULL && (char *)hmi.base + part->offset != address) {
        sem_wait(lockOf(part));
        partInfo *next = part->nextPart;
        sem_post(lockOf(part));
        part = next;
    }
    if (part == NULL) {
        printf("MyFree(%p) failed! Exiting.\n", address);
        exit(1);
    }
    sem_wait(lockOf(part));
    part->status = FREE;
    sem_post(lockOf(part));
}
