/*************************************
* Lab 4 Exercise 4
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
#include <assert.h>
#include <limits.h>
#include <stdint.h>

#include "mmalloc.h"

static heapMetaInfo hmi;

#define powOf2(E) (1 << E)

unsigned int log2Ceiling(unsigned int N)
{
    unsigned int s = 0, p = 1;
    for (; p < N; p <<= 1) s++;
    return s;
}

unsigned int log2Floor(unsigned int N)
{
    unsigned int s = 0, p = 1;
    for (; p <= N; p <<= 1) s++;
    return s - 1;
}

unsigned int buddyOf(unsigned int addr, unsigned int lvl)
{
    return (addr & (0xFFFFFFFF << lvl)) ^ (1 << lvl);
}

int power(int base, int exponent)
{
    return exponent == 0 ? 1 : base * power(base, exponent - 1);
}

partInfo* buildPartitionInfo(unsigned int offset)
{
    partInfo *p = (partInfo*) malloc(sizeof(partInfo));
    p->offset = offset;
    p->nextPart = NULL;
    return p;
}

void printPartitionList(partInfo* p)
{
    int n = 1;
    for (; p != NULL; p = p->nextPart) {
        if (n % 8 == 0) printf("\t");
        printf("[+%5d] ", p->offset);
        if (++n % 8 == 0) printf("\n");
    }
    printf("\n");
}

void printHeapMetaInfo()
{
    printf("\nHeap Meta Info:\n");
    printf("===============\n");
    printf("Total Size = %d bytes\n", hmi.totalSize);
    printf("Start Address = %p\n", hmi.base);
    for (int i = hmi.maxIdx; i >= 0; i--) {
        printf("A[%d]: ", i);
        printPartitionList(hmi.A[i]);
    }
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
    int parts = 0;
    for (int i = hmi.maxIdx; i >= hmi.minIdx; i--)
        for (partInfo *p = hmi.A[i]; p; p = p->nextPart) parts++;

    printf("\nHeap Usage Statistics:\n");
    printf("======================\n");
    printf("Total Space: %d bytes\n", hmi.totalSize);
    printf("Total Space: %d bytes\n", hmi.totalSize);
    printf("Total Free Partitions: %d\n", parts);
    printf("Total Free Size: %d bytes\n", hmi.freeSize);
    printf("Total Internal Fragmentation: %d bytes\n", hmi.internalFragTotal);
}

void addPartitionAtLevel(unsigned int lvl, unsigned int offset)
{
}

void insertPartition(int lvl, partInfo *part)
{
    partInfo *prev = NULL, *cur = hmi.A[lvl];
    while (cur != NULL && cur->offset < part->offset) {
        prev = cur;
        cur = cur->nextPart;
    }
    part->nextPart = cur;
    if (prev == NULL) hmi.A[lvl] = part;
    else prev->nextPart = part;
}

partInfo* removePartitionAtLevel(unsigned int lvl)
{
    partInfo *head = hmi.A[lvl];
    if (head == NULL) return NULL;
    hmi.A[lvl] = head->nextPart;
    head->nextPart = NULL;
    return head;
}

int setupHeap(int initialSize, int minPartSize, int maxPartSize)
{
    void *start = sbrk(0);
    if (sbrk(initialSize) == (void*)-1) {
        printf("Cannot set break! Behavior undefined!\n");
        return 0;
    }
    hmi.base = start;
    hmi.internalFragTotal = 0;
    hmi.minIdx = log2Ceiling(minPartSize);
    hmi.maxIdx = log2Floor(maxPartSize);
    hmi.A = (partInfo**) malloc((hmi.maxIdx + 1) * sizeof(partInfo));
    for (int i = 0; i <= hmi.maxIdx; i++) hmi.A[i] = NULL;
    int left = initialSize;
    while (left >= minPartSize) {
        int lvl = log2Floor(left > maxPartSize ? maxPartSize : left);
        insertPartition(lvl, buildPartitionInfo(initialSize - left));
        left -= power(2, lvl);
    }
    hmi.totalSize = hmi.freeSize = initialSize - left;
    return 1;
}

void* mymalloc(int size)
{
    int S = log2Ceiling(size);
    if (S < hmi.minIdx) S = hmi.minIdx;
    if (S > hmi.maxIdx) return NULL;

    partInfo *part = removePartitionAtLevel(S);
    if (part != NULL) {
        hmi.internalFragTotal += powOf2(S) - size;
        hmi.freeSize -= powOf2(S);
        return (void*)((uintptr_t)hmi.base + part->offset);
    }
    int R = S + 1;
    while (R <= hmi.maxIdx && hmi.A[R] == NULL) R++;
    if (R > hmi.maxIdx) return NULL;
    for (; R > S; R--) {
        partInfo *B = removePartitionAtLevel(R);
        insertPartition(R - 1, buildPartitionInfo(buddyOf(B->offset, R - 1)));
        insertPartition(R - 1, B);
    }
    return mymalloc(size);
}

void freeMemory(unsigned int offset, int S)
{
    partInfo *prev = NULL, *cur = hmi.A[S];
    while (cur != NULL && cur->offset != buddyOf(offset, S)) {
        prev = cur;
        cur = cur->nextPart;
    }
    if (cur == NULL || S == hmi.maxIdx) return insertPartition(S, buildPartitionInfo(offset));
    if (prev == NULL) hmi.A[S] = cur->nextPart;
    else prev->nextPart = cur->nextPart;
    freeMemory(offset < cur->offset ? offset : cur->offset, S + 1);
}

void myfree(void* address, int size)
{
    int S = log2Ceiling(size);
    if (S < hmi.minIdx) S = hmi.minIdx;
    hmi.internalFragTotal -= powOf2(S) - size;
    hmi.freeSize += powOf2(S);
    freeMemory(address - hmi.base, S);
}
