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
#ifndef __MMALLOC_H_
#define __MMALLOC_H_

#include <unistd.h>

#define FREE 0
#define OCCUPIED 1

typedef struct PARTINFO {
    unsigned int offset;
    struct PARTINFO *nextPart;
} partInfo;

typedef struct {
    int totalSize;
    void *base;
    partInfo **A;
    int maxIdx;
    int minIdx;
    int internalFragTotal;
    int freeSize;
} heapMetaInfo;

int setupHeap(int, int, int);
void* mymalloc(int);
void myfree(void*, int);
void printHeapMetaInfo();
void printHeapStatistic();
void printHeap();

#endif
