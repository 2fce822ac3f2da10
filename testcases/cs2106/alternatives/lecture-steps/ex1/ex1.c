/*************************************
* Lab 4 Exercise 1
* Name: Example Student
* Student Id: A0000001X
* Lab Group: B01
*************************************
* Name: Example Partner
* Student Id: A0000002X
* Lab Group: B01
*************************************/
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <stdbool.h>

#include "mmalloc.h"

static heapMetaInfo hmi;

partInfo* buildPartitionInfo(unsigned int offset, int size)
{
    partInfo *p = (partInfo*) malloc(sizeof(partInfo));
    p->offset = offset;
    p->size = size;
    p->nextPart = NULL;
    p->status = FREE;
    return p;
}

void printPartitionList(partInfo* p)
{
    for (; p != NULL; p = p->nextPart)
        printf("[+%5d | %5d bytes | %d]\n", p->offset, p->size, p->status);
}

void printHeapMetaInfo()
{
    printf("\nHeap Meta Info:\n");
    printf("===============\n");
    printf("Total Size = %d bytes\n", hmi.totalSize);
    printf("Start Address = %p\n", hmi.base);
    printf("Partition list:\n");
    printPartitionList(hmi.pListHead);
    printf("\n");
}

void printHeap()
{
    int *cell = (int*)hmi.base;
    int n;
    for (n = 0; n < hmi.totalSize / sizeof(int); n++) {
        if (n % 4 == 0) printf("[+%5d] |", n);
        printf("%8d", cell[n]);
        if ((n + 1) % 4 == 0) printf("\n");
    }
}

void printHeapStatistic()
{
    int count[2] = {0, 0}, bytes[2] = {0, 0};
    partInfo *p = hmi.pListHead;
    do {
        count[p->status]++;
        bytes[p->status] += p->size;
    } while ((p = p->nextPart));

    printf("\nHeap Usage Statistics:\n");
    printf("======================\n");
    printf("Total Space: %d bytes\n", hmi.totalSize);
    printf("Total Occupied Partitions: %d\n", count[OCCUPIED]);
    printf("\tTotal Occupied Size: %d bytes\n", bytes[OCCUPIED]);
    printf("Total Number of Holes: %d\n", count[FREE]);
    printf("\tTotal Hole Size: %d bytes\n", bytes[FREE]);
}

int setupHeap(int initialSize)
{
    void *start = sbrk(0);
    if (sbrk(initialSize) == (void*)-1) {
        printf("Cannot set break! Behavior undefined!\n");
        return 0;
    }
    hmi.base = start;
    hmi.totalSize = initialSize;
    hmi.pListHead = buildPartitionInfo(0, initialSize);
    return 1;
}

void splitPart(partInfo *big, int newSize)
{
    partInfo *hole = buildPartitionInfo(big->offset + newSize, big->size - newSize);
    hole->nextPart = big->nextPart;
    big->nextPart = hole;
    big->size = newSize;
}

void* mymalloc(int size)
{
    size = (size - 1) / 4 * 4 + 4;
    partInfo *found = hmi.pListHead;
    while (found != NULL && (found->status == OCCUPIED || found->size < size)) found = found->nextPart;
    if (found == NULL) return NULL;
    if (found->size > size) splitPart(found, size);
    found->status = OCCUPIED;
    return (void*)hmi.base + found->offset;
}

void myfree(void* address)
{
    int offset = address - hmi.base;
    partInfo *p = hmi.pListHead;
    while (p != NULL && p->offset != offset) p = p->nextPart;
    if (p == NULL) {
        printf("MyFree(%p) failed! Exiting.\n", address);
        exit(1);
    }
    p->status = FREE;
}
