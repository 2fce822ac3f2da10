/*
 * Lab 4 Exercise 3
 * Name:
 * Student Id: A????????
 * Lab Group: B??
 *
 * In a team of two, repeat the last three lines for the second member.
 *
 * The bookkeeping and the interface of the buddy allocator. You may change the structures; hand this file in.
 */
#ifndef MMALLOC_H
#define MMALLOC_H

#include <unistd.h>

#define FREE 0
#define OCCUPIED 1

typedef struct PARTINFO {
    unsigned int offset; // from the start of the heap, in bytes
    struct PARTINFO *nextPart;
} partInfo;

typedef struct {
    int totalSize;         // in bytes
    void *base;            // the start of the heap
    partInfo **A;          // A[lvl] lists the free partitions of 2^lvl bytes
    int maxIdx;            // the highest level
    int internalFragTotal; // bytes given out beyond what was asked for
} heapMetaInfo;

int setupHeap(int initialSize);
void *mymalloc(int size);
void myfree(void *address, int size);

void printHeapMetaInfo(void);
void printHeapStatistic(void);
void printHeap(void);

#endif
