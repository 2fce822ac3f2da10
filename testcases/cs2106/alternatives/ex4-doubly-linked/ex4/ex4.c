/* Aligns the heap to its largest partition first, so that buddies can rightly be found from absolute addresses. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

#include "mmalloc.h"

heapMetaInfo hmi;

static size_t level_of(int request)
{
    size_t level = hmi.low;
    while ((1L << level) < request)
        level++;
    return level;
}

static char *unlink_part(size_t level, ring *part)
{
    char *address = part->address;
    part->prev->next = part->next;
    part->next->prev = part->prev;
    free(part);
    hmi.free_parts--;
    hmi.free_bytes -= 1UL << level;
    return address;
}

static void release(size_t level, char *address)
{
    ring *sentinel = &hmi.level[level];
    ring *before = sentinel;
    for (ring *part = sentinel->next; part != sentinel; part = part->next) {
        if (level < hmi.high && ((uintptr_t)part->address ^ (uintptr_t)address) == 1UL << level) {
            char *buddy = unlink_part(level, part);
            release(level + 1, buddy < address ? buddy : address);
            return;
        }
        if (part->address < address)
            before = part;
    }
    ring *part = malloc(sizeof *part);
    *part = (ring){before, before->next, address};
    before->next->prev = part;
    before->next = part;
    hmi.free_parts++;
    hmi.free_bytes += 1UL << level;
}

int setupHeap(int total, int smallest, int largest)
{
    hmi.high = level_of(largest);
    hmi.low = level_of(smallest);
    sbrk((intptr_t)(-(uintptr_t)sbrk(0) % (uintptr_t)largest));
    hmi.base = sbrk(total);
    if (hmi.base == (void *)-1)
        return 0;
    for (size_t level = 0; level <= hmi.high; level++)
        hmi.level[level].prev = hmi.level[level].next = &hmi.level[level];
    for (; total >= largest; total -= largest, hmi.total += (size_t)largest)
        release(hmi.high, hmi.base + hmi.total);
    for (int bit = largest / 2; bit >= smallest; bit /= 2) {
        if (total & bit) {
            release(level_of(bit), hmi.base + hmi.total);
            hmi.total += (size_t)bit;
        }
    }
    return 1;
}

static char *acquire(size_t level)
{
    if (level > hmi.high)
        return NULL;
    if (hmi.level[level].next != &hmi.level[level])
        return unlink_part(level, hmi.level[level].next);
    char *pair = acquire(level + 1);
    if (pair)
        release(level, pair + (1UL << level));
    return pair;
}

void *mymalloc(int request)
{
    char *address = acquire(level_of(request));
    hmi.padding += address ? (1UL << level_of(request)) - (size_t)request : 0;
    return address;
}

void myfree(void *address, int request)
{
    hmi.padding -= (1UL << level_of(request)) - (size_t)request;
    release(level_of(request), address);
}

void printHeapMetaInfo(void)
{
    printf("\nHeap Meta Info:\n===============\n");
    printf("Total Size = %zu bytes\nStart Address = %p\n", hmi.total, (void *)hmi.base);
    for (size_t level = hmi.high + 1; level-- > 0; printf("\n")) {
        printf("A[%zu]: ", level);
        unsigned int seen = 0;
        for (const ring *part = hmi.level[level].next; part != &hmi.level[level]; part = part->next) {
            printf(++seen & 7 ? "[+%5td] " : "\t[+%5td] ", part->address - hmi.base);
            if ((seen & 7) == 7)
                printf("\n");
        }
    }
}

void printHeapStatistic(void)
{
    printf("\nHeap Usage Statistics:\n======================\nTotal Space: %zu bytes\n", hmi.total);
    printf("Total Space: %zu bytes\nTotal Free Partitions: %zu\n", hmi.total, hmi.free_parts);
    printf("Total Free Size: %zu bytes\nTotal Internal Fragmentation: %zu bytes\n", hmi.free_bytes, hmi.padding);
}

void printHeap(void)
{
    for (size_t word = 0; word < hmi.total / sizeof(int); word++) {
        if (word % 4 == 0)
            printf("[+%5zu] |", word);
        printf("%8d%.*s", ((int *)hmi.base)[word], word % 4 == 3, "\n");
    }
}
