/* A buddy allocator as a tree. It never uses myfree's size, and keeps its root in front of the heap. */
#include <stdio.h>
#include <stdlib.h>

#include "mmalloc.h"

static Node *root;
static char *memory;

int setupHeap(int size)
{
    root = sbrk(64);
    memory = sbrk(size);
    if (root == (void *)-1 || memory == (void *)-1)
        return 0;
    *root = (Node){.size = size};
    return 1;
}

Node *findBestFit(Node *node, int asked)
{
    if (node->half[0] == NULL)
        return node->asked == 0 && node->size >= asked ? node : NULL;
    Node *low = findBestFit(node->half[0], asked);
    Node *high = findBestFit(node->half[1], asked);
    return low == NULL || (high != NULL && high->size < low->size) ? high : low;
}

void *mymalloc(int asked)
{
    Node *node = findBestFit(root, asked);
    if (!node)
        return 0;
    for (; node->size / 2 >= asked; node = node->half[0]) {
        for (int side = 0; side < 2; side++) {
            node->half[side] = malloc(sizeof(Node));
            *node->half[side] = (Node){.offset = node->offset + side * node->size / 2, .size = node->size / 2};
        }
    }
    node->asked = asked;
    return &memory[node->offset];
}

static int isHole(const Node *node)
{
    return node->half[0] == NULL && node->asked == 0;
}

void freeMemory(Node *node, long offset)
{
    if (node->half[0] == NULL) {
        node->asked = 0;
        return;
    }
    freeMemory(node->half[offset >= node->half[1]->offset], offset);
    if (isHole(node->half[0]) && isHole(node->half[1])) {
        free(node->half[0]);
        free(node->half[1]);
        node->half[0] = node->half[1] = NULL;
    }
}

void myfree(void *where, int asked)
{
    (void)asked;
    freeMemory(root, (char *)where - memory);
}

static int printHoles(const Node *node, int size, int before)
{
    if (node->half[0] != NULL)
        return printHoles(node->half[1], size, printHoles(node->half[0], size, before));
    if (node->asked != 0 || node->size != size)
        return before;
    printf(before % 8 == 7 ? "\t[+%5d] " : "[+%5d] ", node->offset);
    if (before % 8 == 6)
        puts("");
    return before + 1;
}

void printHeapMetaInfo(void)
{
    fputs("\nHeap Meta Info:\n===============\n", stdout);
    printf("Total Size = %d bytes\nStart Address = %p\n", root->size, (void *)memory);
    for (int size = root->size; size > 0; size /= 2) {
        printf("A[%d]: ", __builtin_ctz((unsigned int)size));
        printHoles(root, size, 0);
        puts("");
    }
}

static void tally(const Node *node, int *holes, int *spare, int *wasted)
{
    if (node->half[0] != NULL) {
        tally(node->half[0], holes, spare, wasted);
        tally(node->half[1], holes, spare, wasted);
    } else if (node->asked != 0) {
        *wasted += node->size - node->asked;
    } else {
        ++*holes;
        *spare += node->size;
    }
}

void printHeapStatistic(void)
{
    int holes = 0;
    int spare = 0;
    int wasted = 0;
    tally(root, &holes, &spare, &wasted);
    printf("\nHeap Usage Statistics:\n======================\nTotal Space: %d bytes\nTotal Free Partitions: %d\n"
           "Total Free Size: %d bytes\nTotal Internal Fragmentation: %d bytes\n",
           root->size, holes, spare, wasted);
}

void printHeap(void)
{
    for (int at = 0; at < root->size; at += 4) {
        if (at % 16 == 0)
            printf("[+%5d] |", at / 4);
        printf(at % 16 == 12 ? "%8d\n" : "%8d", *(int *)(memory + at));
    }
}
