/* A buddy allocator over bitmaps. It works out the fragmentation from what is neither free nor asked for. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "mmalloc.h"

struct buddy_heap heap;

int power(int bytes)
{
    return bytes == 1 ? 0 : 32 - __builtin_clz((unsigned int)bytes - 1);
}

size_t slots(int order)
{
    return (size_t)1 << (heap.order - order);
}

// Returns the first free slot of an order from a slot on, or -1.
long next_free(int order, long from)
{
    const bool *found = memchr(heap.is_free[order] + from, true, slots(order) - (size_t)from);
    return found ? found - heap.is_free[order] : -1;
}

int setupHeap(int bytes)
{
    heap.order = power(bytes);
    for (int order = 0; order <= heap.order; order++)
        heap.is_free[order] = calloc(slots(order), sizeof(bool));
    heap.is_free[heap.order][0] = true;
    heap.start = sbrk(bytes);
    return heap.start != (void *)-1;
}

long allocateMemory(int order)
{
    if (order > heap.order)
        return -1;
    long slot = next_free(order, 0);
    if (slot >= 0) {
        heap.is_free[order][slot] = false;
        return slot;
    }
    long parent = allocateMemory(order + 1);
    if (parent < 0)
        return -1;
    heap.is_free[order][2 * parent + 1] = true;
    return 2 * parent;
}

void *mymalloc(int bytes)
{
    long slot = allocateMemory(power(bytes));
    if (slot < 0)
        return NULL;
    heap.requested += bytes;
    return heap.start + (slot << power(bytes));
}

void myfree(void *block, int bytes)
{
    int order = power(bytes);
    long slot = ((uint8_t *)block - heap.start) >> order;
    for (; order < heap.order && heap.is_free[order][slot ^ 1]; order++, slot /= 2)
        heap.is_free[order][slot ^ 1] = false;
    heap.is_free[order][slot] = true;
    heap.requested -= bytes;
}

void printHeapMetaInfo(void)
{
    printf("\nHeap Meta Info:\n===============\nTotal Size = %d bytes\n", 1 << heap.order);
    printf("Start Address = %p\n", (void *)heap.start);
    for (int order = heap.order; order >= 0; order--) {
        printf("A[%d]: ", order);
        int shown = 0;
        for (long slot = next_free(order, 0); slot >= 0; slot = next_free(order, slot + 1)) {
            shown++;
            printf("%s[+%5ld] %s", shown % 8 == 0 ? "\t" : "", slot << order, shown % 8 == 7 ? "\n" : "");
        }
        putchar('\n');
    }
}

void printHeapStatistic(void)
{
    long count = 0;
    long bytes = 0;
    for (int order = 0; order <= heap.order; order++) {
        for (long slot = next_free(order, 0); slot >= 0; slot = next_free(order, slot + 1)) {
            count++;
            bytes += 1L << order;
        }
    }
    printf("\nHeap Usage Statistics:\n======================\nTotal Space: %d bytes\n", 1 << heap.order);
    printf("Total Free Partitions: %ld\nTotal Free Size: %ld bytes\n", count, bytes);
    printf("Total Internal Fragmentation: %ld bytes\n", (1L << heap.order) - bytes - heap.requested);
}

void printHeap(void)
{
    const int32_t *word = (const int32_t *)heap.start;
    for (int row = 0; 16 * row < 1 << heap.order; row++, word += 4)
        printf("[+%5d] |%8d%8d%8d%8d\n", 4 * row, word[0], word[1], word[2], word[3]);
}
