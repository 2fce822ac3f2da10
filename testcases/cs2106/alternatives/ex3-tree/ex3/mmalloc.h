/* The heap as a binary tree whose leaves are the partitions. */
#ifndef TREE_HEAP_H
#define TREE_HEAP_H

#include <unistd.h>

typedef struct Node {
    struct Node *half[2]; // both NULL in a leaf
    int offset;
    int size;
    int asked; // 0 while free
} Node;

void printHeap(void);
void printHeapStatistic(void);
void printHeapMetaInfo(void);
void myfree(void *where, int asked);
void *mymalloc(int asked);
int setupHeap(int size);

#endif
