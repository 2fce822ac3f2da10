/*
 * Lab 4 Exercise 2
 * Name:
 * Student Id: A????????
 * Lab Group: B??
 *
 * In a team of two, repeat the last three lines for the second member.
 *
 * A best-fit allocator over a list of partitions.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mmalloc.h"

static heapMetaInfo hmi;

// Returns a new node for a free partition. Nodes live outside the heap that they describe.
partInfo *buildPartitionInfo(unsigned int offset, int size)
{
    partInfo *part = malloc(sizeof(partInfo));
    if (part == NULL) {
        perror("buildPartitionInfo");
        exit(1);
    }
    part->offset = offset;
    part->size = size;
    part->nextPart = NULL;
    part->status = FREE;
    return part;
}

void printPartitionList(partInfo *first)
{
    for (const partInfo *part = first; part != NULL; part = part->nextPart)
        printf("[+%5u | %5d bytes | %d]\n", part->offset, part->size, part->status);
}

void printHeapMetaInfo(void)
{
    printf("\nHeap Meta Info:\n");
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

void printHeapStatistic(void)
{
    int occupiedCount = 0;
    int occupiedSize = 0;
    int holeCount = 0;
    int holeSize = 0;

    for (const partInfo *part = hmi.pListHead; part != NULL; part = part->nextPart) {
        if (part->status == OCCUPIED) {
            occupiedCount++;
            occupiedSize += part->size;
        } else {
            holeCount++;
            holeSize += part->size;
        }
    }

    printf("\nHeap Usage Statistics:\n");
    printf("======================\n");
    printf("Total Space: %d bytes\n", hmi.totalSize);
    printf("Total Occupied Partitions: %d\n", occupiedCount);
    printf("\tTotal Occupied Size: %d bytes\n", occupiedSize);
    printf("Total Number of Holes: %d\n", holeCount);
    printf("\tTotal Hole Size: %d bytes\n", holeSize);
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

// Shrinks bigPart to newSize bytes. The rest becomes a free partition right after it.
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

    // The list is in address order, so the strict comparison keeps the lowest of equal holes.
    partInfo *chosen = NULL;
    for (partInfo *part = hmi.pListHead; part != NULL; part = part->nextPart) {
        if (part->status == FREE && part->size >= size && (chosen == NULL || part->size < chosen->size))
            chosen = part;
    }
    if (chosen == NULL)
        return NULL;

    if (chosen->size > size)
        splitPart(chosen, size);
    chosen->status = OCCUPIED;
    return (char *)hmi.base + chosen->offset;
}

// Makes the partition at address a hole. Neighbouring holes are not merged.
void myfree(void *address)
{
    partInfo *part = hmi.pListHead;
    while (part != NULL && (char *)hmi.base + part->offset != address)
        part = part->nextPart;
    if (part == NULL) {
        printf("MyFree(%p) failed! Exiting.\n", address);
        exit(1);
    }
    part->status = FREE;
}
