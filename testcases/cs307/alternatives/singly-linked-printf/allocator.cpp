// A hand-made singly linked list, printf with fsync, no constructor, and names that the standard library also has.
#ifndef ALLOCATOR_CPP
#define ALLOCATOR_CPP
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct node {
    int ID, SIZE, INDEX;
    node *next;
};

pthread_mutex_t lock;

node *make(int id, int size, int index, node *next)
{
    node *n = new node;
    n->ID = id; n->SIZE = size; n->INDEX = index; n->next = next;
    return n;
}

int display(node *n)
{
    for (; n; n = n->next)
        printf(n->next ? "[%d][%d][%d]---" : "[%d][%d][%d]\n", n->ID, n->SIZE, n->INDEX);
    fsync(1);
}

class HeapManager {
    node *head;

public:
    int initHeap(int size)
    {
        head = make(-1, size, 0, NULL);
        print();
        return 1;
    }
    int myMalloc(long ID, size_t size)
    {
        pthread_mutex_lock(&lock);
        for (node *n = head; n; n = n->next) {
            if (n->ID == -1 && (size_t)n->SIZE >= size) {
                printf("Allocated for thread %ld\n", ID);
                if ((size_t)n->SIZE != size)
                    n->next = make(-1, n->SIZE - size, n->INDEX + size, n->next);
                n->ID = ID;
                n->SIZE = size;
                print();
                pthread_mutex_unlock(&lock);
                return n->INDEX;
            }
        }
        printf("Can not allocate, requested size %zu for thread %ld is bigger than remaining size\n", size, ID);
        print();
        pthread_mutex_unlock(&lock);
        return -1;
    }
    int myFree(long ID, int index)
    {
        pthread_mutex_lock(&lock);
        node *before = NULL, *n = head;
        while (n && !(n->ID == ID && n->INDEX == index)) {
            before = n;
            n = n->next;
        }
        if (!n) {
            puts("Error");
            print();
            pthread_mutex_unlock(&lock);
            return -1;
        }
        n->ID = -1;
        if (before && before->ID == -1)
            n = before;
        while (n->next && n->next->ID == -1) {
            node *gone = n->next;
            n->SIZE += gone->SIZE;
            n->next = gone->next;
            free(gone);
        }
        printf("Freed for thread %ld\n", ID);
        print();
        pthread_mutex_unlock(&lock);
        return 1;
    }
    void print() { display(head); }
};
#endif
