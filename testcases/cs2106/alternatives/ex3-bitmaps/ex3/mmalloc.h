/* No lists: one flag for each place where a partition could be. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <unistd.h>

struct buddy_heap {
    uint8_t *start;
    int order;
    bool *is_free[32];
    long requested;
};

int setupHeap(int bytes);
void *mymalloc(int bytes);
void myfree(void *block, int bytes);
void printHeapMetaInfo(void);
void printHeapStatistic(void);
void printHeap(void);
