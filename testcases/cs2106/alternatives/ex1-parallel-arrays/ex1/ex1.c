/* First fit over two arrays with one entry per word. The statistics are counted as the heap changes. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

#include "mmalloc.h"

static int *words;
static int wordCount;
static int *lengthAt;
static bool *usedAt;

int partitions = 1;
int allocatedCount;
int allocatedSize;

int setupHeap(int bytes)
{
    words = sbrk(bytes);
    wordCount = bytes / 4;
    lengthAt = calloc((size_t)wordCount, sizeof *lengthAt);
    usedAt = calloc((size_t)wordCount, sizeof *usedAt);
    lengthAt[0] = wordCount;
    return words != (void *)-1;
}

void *mymalloc(int bytes)
{
    int need = (bytes + 3) / 4;
    for (int at = 0; at < wordCount; at += lengthAt[at]) {
        if (usedAt[at] || lengthAt[at] < need)
            continue;
        if (lengthAt[at] != need) {
            lengthAt[at + need] = lengthAt[at] - need;
            lengthAt[at] = need;
            partitions++;
        }
        usedAt[at] = true;
        allocatedCount++;
        allocatedSize += 4 * need;
        return words + at;
    }
    return NULL;
}

void myfree(void *block)
{
    long at = (int *)block - words;
    usedAt[at] = false;
    allocatedCount--;
    allocatedSize -= 4 * lengthAt[at];
}

void printHeapMetaInfo(void)
{
    printf("\nHeap Meta Info:\n===============\nTotal Size = %d bytes\nStart Address = %p\nPartition list:\n",
           4 * wordCount, (void *)words);
    for (int at = 0; at < wordCount; at += lengthAt[at])
        printf("[+%5d | %5d bytes | %d]\n", 4 * at, 4 * lengthAt[at], usedAt[at]);
    putchar('\n');
}

void printHeapStatistic(void)
{
    printf("\nHeap Usage Statistics:\n======================\nTotal Space: %d bytes\n", 4 * wordCount);
    printf("Total Occupied Partitions: %d\n\tTotal Occupied Size: %d bytes\n", allocatedCount, allocatedSize);
    printf("Total Number of Holes: %d\n\tTotal Hole Size: %d bytes\n", partitions - allocatedCount,
           4 * wordCount - allocatedSize);
}

void printHeap(void)
{
    for (int at = 0; at < wordCount; at++) {
        if (!(at & 3))
            printf("[+%5d] |", at);
        printf("%8d%s", words[at], (at & 3) == 3 ? "\n" : "");
    }
}
