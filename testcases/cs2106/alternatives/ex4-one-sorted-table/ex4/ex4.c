/* Takes only the usable bytes from the system, and prints no level that the heap is too small for. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mmalloc.h"

Hole *holes;
int holeCount;
char *origin;
int usable;
int SS;
int LS;
int waste;

int max(int a, int b)
{
    return a > b ? a : b;
}

int powerOf(int wanted)
{
    int bytes = SS;
    while (bytes < wanted)
        bytes *= 2;
    return bytes;
}

void insertAt(int row, int start, int bytes)
{
    memmove(holes + row + 1, holes + row, sizeof(Hole) * (size_t)(holeCount++ - row));
    holes[row] = (Hole){start, bytes};
}

void removeAt(int row)
{
    memmove(holes + row, holes + row + 1, sizeof(Hole) * (size_t)(--holeCount - row));
}

int setupHeap(int heapBytes, int smallestBytes, int largestBytes)
{
    SS = smallestBytes;
    LS = largestBytes;
    usable = heapBytes - heapBytes % SS;
    while (LS > usable)
        LS /= 2;
    holes = malloc(sizeof(Hole) * (size_t)max(1, usable / SS));
    for (int start = 0, bytes = LS; start < usable; start += bytes) {
        while (start + bytes > usable)
            bytes /= 2;
        insertAt(holeCount, start, bytes);
    }
    origin = sbrk(usable);
    return origin == (void *)-1 ? 0 : 1;
}

void *mymalloc(int wanted)
{
    if (wanted > LS)
        return NULL;
    int bytes = powerOf(wanted);
    int best = -1;
    for (int row = holeCount - 1; row >= 0; row--) {
        if (holes[row].bytes >= bytes && (best < 0 || holes[row].bytes <= holes[best].bytes))
            best = row;
    }
    if (best < 0)
        return NULL;
    Hole taken = holes[best];
    removeAt(best);
    for (int half = taken.bytes / 2; half >= bytes; half /= 2)
        insertAt(best, taken.start + half, half);
    waste += bytes - wanted;
    return origin + taken.start;
}

void myfree(void *pointer, int wanted)
{
    Hole freed = {(int)((char *)pointer - origin), powerOf(wanted)};
    waste -= freed.bytes - wanted;
    int row = 0;
    while (row < holeCount && holes[row].start < freed.start)
        row++;
    for (; freed.bytes < LS; freed.bytes *= 2) {
        int isUpper = freed.start / freed.bytes % 2;
        int other = row - isUpper;
        if (other < 0 || other >= holeCount || holes[other].bytes != freed.bytes ||
            abs(holes[other].start - freed.start) != freed.bytes)
            break;
        removeAt(other);
        row = other;
        freed.start -= isUpper * freed.bytes;
    }
    insertAt(row, freed.start, freed.bytes);
}

void printHeapMetaInfo(void)
{
    printf("\nHeap Meta Info:\n===============\nTotal Size = %d bytes\nStart Address = %p\n", usable, (void *)origin);
    for (int level = __builtin_ctz((unsigned int)LS); level >= 0; level--) {
        printf("A[%d]: ", level);
        for (int row = 0, column = 1; row < holeCount; row++) {
            if (holes[row].bytes != 1 << level)
                continue;
            printf("%s[+%5d] ", column == 0 ? "\t" : "", holes[row].start);
            column = (column + 1) % 8;
            if (column == 0)
                putchar('\n');
        }
        putchar('\n');
    }
}

void printHeapStatistic(void)
{
    int spare = 0;
    for (int row = 0; row < holeCount; row++)
        spare += holes[row].bytes;
    printf("\nHeap Usage Statistics:\n======================\n");
    printf("Total Space: %d bytes\nTotal Free Partitions: %d\n", usable, holeCount);
    printf("Total Free Size: %d bytes\nTotal Internal Fragmentation: %d bytes\n", spare, waste);
}

void printHeap(void)
{
    int column = 0;
    for (int *word = (int *)origin; word + 1 <= (int *)(origin + usable); word++) {
        if (column == 0)
            printf("[+%5ld] |", word - (int *)origin);
        printf("%8d", *word);
        column = (column + 1) % 4;
        if (column == 0)
            putchar('\n');
    }
}
