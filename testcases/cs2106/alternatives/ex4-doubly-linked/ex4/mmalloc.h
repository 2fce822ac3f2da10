/* Circular lists with a sentinel for each level, and running totals. */
#ifndef RING_HEAP_H
#define RING_HEAP_H

#include <limits.h>
#include <stddef.h>
#include <unistd.h>

typedef struct ring {
    struct ring *prev;
    struct ring *next;
    char *address;
} ring;

typedef struct {
    ring level[sizeof(int) * CHAR_BIT];
    char *base;
    size_t low, high;
    size_t total, free_bytes, free_parts, padding;
} heapMetaInfo;

extern int setupHeap(int total, int smallest, int largest);
extern void *mymalloc(int request);
extern void myfree(void *address, int request);
extern void printHeapMetaInfo(void);
extern void printHeapStatistic(void);
extern void printHeap(void);

#endif
