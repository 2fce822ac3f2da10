/* The bookkeeping and the interface of the list allocators: exercises 1, 2 and 5. */
#ifndef MMALLOC_H
#define MMALLOC_H

#include <unistd.h>

#define FREE 0
#define OCCUPIED 1

typedef struct PARTINFO {
    unsigned int offset; // from the start of the heap, in bytes
    int size;            // in bytes
    struct PARTINFO *nextPart;
    int status; // FREE or OCCUPIED
} partInfo;

typedef struct {
    int totalSize;       // in bytes
    void *base;          // the start of the heap
    partInfo *pListHead; // every partition, in address order
} heapMetaInfo;

int setupHeap(int initialSize);
void *mymalloc(int size);
void myfree(void *address);

void printHeapMetaInfo(void);
void printHeapStatistic(void);
void printHeap(void);

#endif
