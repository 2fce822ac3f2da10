/* Best fit by sorting: every partition is in one growing array, ordered as each task needs it. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "mmalloc.h"

static heapMetaInfo heap;
static partInfo *table;
static size_t rows;

int byAddress(const void *left, const void *right)
{
    return (int)((const partInfo *)left)->offset - (int)((const partInfo *)right)->offset;
}

int bySize(const void *left, const void *right)
{
    int difference = ((const partInfo *)left)->size - ((const partInfo *)right)->size;
    return difference ? difference : byAddress(left, right);
}

void insertPartition(unsigned int offset, int size)
{
    partInfo *grown = realloc(table, (rows + 1) * sizeof *table);
    assert(grown);
    table = grown;
    table[rows++] = (partInfo){.offset = offset, .size = size, .status = FREE};
}

int setupHeap(int size)
{
    heap.totalSize = size;
    insertPartition(0, size);
    heap.base = sbrk(0);
    return brk((char *)heap.base + size) == 0;
}

void *mymalloc(int size)
{
    size = (size + 3) & ~3;
    qsort(table, rows, sizeof *table, bySize);
    size_t row = 0;
    while (row < rows && !(table[row].status == FREE && table[row].size >= size))
        row++;
    if (row == rows) {
        fprintf(stderr, "no hole of %d bytes\n", size);
        return NULL;
    }
    partInfo hole = table[row];
    table[row].size = size;
    table[row].status = OCCUPIED;
    if (hole.size != size)
        insertPartition(hole.offset + (unsigned int)size, hole.size - size);
    return (char *)heap.base + hole.offset;
}

void myfree(void *block)
{
    for (size_t row = 0; row < rows; row++) {
        if (table[row].offset == (char *)block - (char *)heap.base)
            table[row].status = FREE;
    }
}

void printHeapMetaInfo(void)
{
    qsort(table, rows, sizeof *table, byAddress);
    puts("\nHeap Meta Info:\n===============");
    printf("Total Size = %d bytes\nStart Address = %p\n", heap.totalSize, heap.base);
    puts("Partition list:");
    for (size_t row = 0; row < rows; row++)
        printf("[+%5u | %5d bytes | %d]\n", table[row].offset, table[row].size, table[row].status);
    puts("");
}

void printHeapStatistic(void)
{
    int count[2] = {0};
    int bytes[2] = {0};
    for (size_t row = 0; row < rows; row++) {
        count[table[row].status]++;
        bytes[table[row].status] += table[row].size;
    }
    puts("\nHeap Usage Statistics:\n======================");
    printf("Total Space: %d bytes\nTotal Occupied Partitions: %d\n", bytes[FREE] + bytes[OCCUPIED], count[OCCUPIED]);
    printf("\tTotal Occupied Size: %d bytes\nTotal Number of Holes: %d\n", bytes[OCCUPIED], count[FREE]);
    printf("\tTotal Hole Size: %d bytes\n", bytes[FREE]);
}

void printHeap(void)
{
    for (int word = 0; word < heap.totalSize / 4;) {
        if (word % 4 == 0)
            printf("[+%5d] |", word);
        printf("%8d", ((int *)heap.base)[word]);
        if (++word % 4 == 0)
            puts("");
    }
}
